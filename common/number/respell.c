// A number as XML and JSON spell it.
#include "common/number/number.h"
#include "common/number/parts.h"

static inline void add_piece(NumberSpelling *spelling, Slice piece) {
    if (piece.length == 0) {
        return;
    }
    Slice *next = &spelling->pieces[spelling->count];
    if (spelling->count > 0 && next[-1].data + next[-1].length == piece.data) {
        next[-1].length += piece.length;
    } else {
        *next = piece;
        spelling->count++;
    }
}

// Returns false after it has spelled a special value in full.
static bool start_spelling(NumberSpelling *spelling, const Parts *parts, const char *minus_infinity) {
    spelling->count = 0;
    spelling->special = !has_digits(parts);
    if (spelling->special) {
        const char *infinity = is_minus(parts->sign) ? minus_infinity : minus_infinity + 1;
        add_piece(spelling, slice_of(is_nan(parts) ? "NaN" : infinity));
    }
    return !spelling->special;
}

static void add_fraction(NumberSpelling *spelling, const Parts *parts) {
    add_piece(spelling, parts->point.data[0] == '.' ? parts->point : slice_of("."));
    add_piece(spelling, parts->fraction);
}

static void add_exponent(NumberSpelling *spelling, const Parts *parts) {
    if (parts->exponent.length > 0) {
        add_piece(spelling, exponent_letter(parts->letter));
        add_piece(spelling,
                  (Slice){parts->exponent_sign.data, parts->exponent_sign.length + parts->exponent.length});
    }
}

void number_spell_xml(Slice number, NumberSpelling *spelling) {
    Parts parts = split(number);
    if (start_spelling(spelling, &parts, "-INF")) {
        add_piece(spelling, slice_part(number, 0, parts.sign.length + parts.whole.length));
        if (parts.point.length > 0) {
            add_fraction(spelling, &parts);
        }
        add_exponent(spelling, &parts);
    }
}

void number_spell_json(Slice number, NumberSpelling *spelling) {
    Parts parts = split(number);
    if (start_spelling(spelling, &parts, "-Infinity")) {
        if (is_minus(parts.sign)) {
            add_piece(spelling, parts.sign);
        }
        Slice whole = parts.whole;
        while (whole.length > 1 && whole.data[0] == '0') {
            whole = slice_from(whole, 1);
        }
        add_piece(spelling, whole.length > 0 ? whole : slice_of("0"));
        if (parts.fraction.length > 0) {
            add_fraction(spelling, &parts);
        }
        add_exponent(spelling, &parts);
    }
}
