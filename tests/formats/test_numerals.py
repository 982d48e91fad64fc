import pytest

from ppt.formats.values.numerals import format_integer, parse_integer


@pytest.mark.parametrize("sign", ["", "-"])
@pytest.mark.parametrize("digits", [1, 600, 1300, 50_000])
def test_integers_of_any_length_go_to_text_and_back(sign, digits):
    for text in (("9071" * digits)[:digits], "1" + "0" * digits):
        assert format_integer(parse_integer(sign + text)) == sign + text
