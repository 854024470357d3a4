/* Exact decimal arithmetic, digit by digit as on paper. Results are cut, never rounded. */

#include "tinypane.h"

#if TP_LIBRARY_TBOL

#include "tbol_runtime.h"

static int tbol_digit(const tbol_decimal *number, int index) {
    return index >= 0 && index < number->length ? number->digits[index] : 0;
}

static void tbol_trim(tbol_decimal *number) {
    while (number->length && !number->digits[number->length - 1]) number->length--;
    if (!number->length) number->is_negative = false;
}

/* Reads as much of the text as is a number. What a numeric field accepts besides digits (a dollar
 * sign, commas) is passed over, and an empty text is 0: both count as dressed. */
tbol_spelling tbol_parse(const tbol_text *text, tbol_decimal *number) {
    bool has_sign = false, has_point = false, has_digit = false, is_dressed = false;
    uint32_t index = 0, end = text->length;
    number->length = number->places = 0;
    number->is_negative = false;
    while (end && tbol_at(text, end - 1) == ' ') end--;
    while (index < end && tbol_at(text, index) == ' ') index++;
    for (; index < end; index++) {
        uint32_t character = tbol_at(text, index);
        bool has_begun = has_digit || has_point;
        if (character >= '0' && character <= '9') {
            has_digit = true;
            if (number->places == TBOL_READ_PLACES) continue;
            if (has_point) number->places++;
            else if (number->length == TBOL_WHOLE_DIGITS) break;
            if (number->length || character != '0')
                number->digits[number->length++] = (uint8_t)(character - '0');
        } else if (character == '.' && !has_point) {
            has_point = true;
        } else if ((character == '-' || character == '+') && !has_sign && !has_begun) {
            has_sign = true;
            number->is_negative = character == '-';
        } else if ((character == '$' && !has_begun) || (character == ',' && has_digit && !has_point)) {
            is_dressed = true;
        } else {
            break;
        }
    }
    for (int low = 0, high = number->length - 1; low < high; low++, high--) {
        uint8_t digit = number->digits[low];
        number->digits[low] = number->digits[high];
        number->digits[high] = digit;
    }
    tbol_trim(number);
    if (index < end) return tbol_at(text, index) - '0' <= 9u ? TBOL_TOO_LARGE : TBOL_NOT_A_NUMBER;
    if (!has_digit) return end ? TBOL_NOT_A_NUMBER : TBOL_DRESSED;
    return is_dressed ? TBOL_DRESSED : TBOL_PLAIN;
}

/* Writes a number of at most TBOL_WHOLE_DIGITS with that many places, or, for -1, with those of
 * its own that are not trailing zeros. Gives the length. */
uint32_t tbol_spell(const tbol_decimal *number, int places, uint8_t numeral[TBOL_NUMERAL]) {
    uint32_t length = 0;
    int point = number->places;
    if (places < 0) {
        for (places = point; places && !tbol_digit(number, point - places);) places--;
    }
    if (number->is_negative) numeral[length++] = '-';
    for (int index = number->length > point ? number->length - 1 : point; index >= point - places; index--) {
        if (index == point - 1) numeral[length++] = '.';
        numeral[length++] = (uint8_t)('0' + tbol_digit(number, index));
    }
    return length;
}

void tbol_rescale(tbol_decimal *number, int places) {
    int shift = places - number->places, length = number->length + shift;
    number->places = places;
    if (!number->length || !shift) return;
    if (shift > 0) {
        for (int index = length - 1; index >= 0; index--)
            number->digits[index] = (uint8_t)tbol_digit(number, index - shift);
    } else {
        for (int index = 0; index < length; index++) number->digits[index] = number->digits[index - shift];
    }
    number->length = length > 0 ? length : 0;
    tbol_trim(number);
}

static void tbol_align(tbol_decimal *a, tbol_decimal *b) {
    int places = a->places > b->places ? a->places : b->places;
    tbol_rescale(a, places);
    tbol_rescale(b, places);
}

static int tbol_order_digits(const tbol_decimal *a, const tbol_decimal *b) {
    int order = a->length - b->length;
    for (int index = a->length - 1; !order && index >= 0; index--)
        order = a->digits[index] - b->digits[index];
    return order;
}

int tbol_order(tbol_decimal *a, tbol_decimal *b) {
    if (a->is_negative != b->is_negative) return a->is_negative ? -1 : 1;
    tbol_align(a, b);
    return a->is_negative ? tbol_order_digits(b, a) : tbol_order_digits(a, b);
}

/* result = larger + sign * smaller, by their digits alone. The result may be either of them. */
static void tbol_add_digits(tbol_decimal *result, const tbol_decimal *larger, int sign,
                            const tbol_decimal *smaller) {
    int carry = 0, length = larger->length + 1;
    for (int index = 0; index < length; index++) {
        int digit = tbol_digit(larger, index) + sign * tbol_digit(smaller, index) + carry;
        carry = digit < 0 ? -1 : digit > 9;
        result->digits[index] = (uint8_t)(digit - 10 * carry);
    }
    result->length = length;
    tbol_trim(result);
}

void tbol_add(tbol_decimal *sum, tbol_decimal *term) {
    int sign = sum->is_negative == term->is_negative ? 1 : -1;
    tbol_align(sum, term);
    if (tbol_order_digits(sum, term) >= 0) {
        tbol_add_digits(sum, sum, sign, term);
    } else {
        sum->is_negative = term->is_negative;
        tbol_add_digits(sum, term, sign, sum);
    }
}

/* From the highest digit down, so that each is replaced only after its last use. */
void tbol_multiply(tbol_decimal *product, const tbol_decimal *factor) {
    int length = product->length + factor->length;
    for (int index = product->length; index < length; index++) product->digits[index] = 0;
    for (int row = product->length - 1; row >= 0; row--) {
        int digit = product->digits[row], carry = 0;
        product->digits[row] = 0;
        for (int index = row; index < length; index++) {
            carry += product->digits[index] + digit * tbol_digit(factor, index - row);
            product->digits[index] = (uint8_t)(carry % 10);
            carry /= 10;
        }
    }
    product->length = length;
    product->places += factor->places;
    product->is_negative = product->is_negative != factor->is_negative;
    tbol_trim(product);
}

/* The divisor is not zero. The remainder, which has the dividend's sign, is that of 0 places. */
void tbol_divide(tbol_decimal *quotient, tbol_decimal *divisor, int places, tbol_decimal *remainder) {
    bool was_negative = quotient->is_negative;
    tbol_align(quotient, divisor);
    tbol_rescale(quotient, divisor->places + places);
    remainder->length = 0;
    for (int index = quotient->length - 1; index >= 0; index--) {
        remainder->places = 0;
        tbol_rescale(remainder, 1);
        remainder->digits[0] = quotient->digits[index];
        if (!remainder->length) remainder->length = remainder->digits[0] != 0;
        for (quotient->digits[index] = 0; tbol_order_digits(remainder, divisor) >= 0;
             quotient->digits[index]++)
            tbol_add_digits(remainder, remainder, -1, divisor);
    }
    quotient->places = places;
    quotient->is_negative = was_negative != divisor->is_negative;
    remainder->places = divisor->places;
    remainder->is_negative = was_negative;
    tbol_trim(quotient);
    tbol_trim(remainder);
}

/* The whole part of a number. One of ten digits or more counts as a thousand million. */
int32_t tbol_integer(const tbol_text *text) {
    tbol_decimal number;
    int32_t value = 0;
    tbol_parse(text, &number);
    if (number.length - number.places > 9) value = 1000000000;
    else
        for (int index = number.length - 1; index >= number.places; index--)
            value = 10 * value + number.digits[index];
    return number.is_negative ? -value : value;
}

#endif
