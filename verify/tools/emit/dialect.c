#include "tools/emit/dialect.h"

#include "base/number/numerals.h"

const Dialect *dialect_of(Language language) {
    static const Dialect *const dialects[LANGUAGE_COUNT] = {&c_dialect, &rust_dialect,
                                                            &glsl_dialect};
    return dialects[language];
}

void dialect_spell(Text *text, const Dialect *dialect, const NumberType *arithmetic,
                   const char *spelling, const char *const *operands) {
    for (const char *next = spelling; *next != '\0'; next++) {
        if (*next != '@')
            text_append_char(text, *next);
        else if (*++next == 'T' || *next == 'U')
            text_append(text, dialect->type_name(arithmetic, *next == 'U').text);
        else if (*next == 'F')
            text_append(text, type_is_float32(arithmetic) ? "f" : "");
        else
            text_append(text, operands[*next - '0']);
    }
}

Numeral decimal_literal(const NumberType *type, double value, const char *suffix) {
    const Numeral digits = decimal_value(type, fabs(value));
    return format_numeral("%s%s%s%s", signbit(value) ? "-" : "", digits.text,
                          strpbrk(digits.text, ".e") == NULL ? ".0" : "", suffix);
}
