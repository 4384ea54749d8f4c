#include "show/text/conformance_text.h"

#include "measure/conformance/rules.h"
#include "show/text/phrases.h"

const char *const flag_names[FLAG_COUNT] = {"invalid", "divide-by-zero", "overflow", "underflow"};

void phrase_flags(Text *text, Status flags) {
    const char *joint = "";
    for (int bit = 0; bit < FLAG_COUNT; bit++) {
        if ((flags >> bit & 1) == 0)
            continue;
        text_printf(text, "%s%s", joint, flag_names[bit]);
        joint = " and ";
    }
    text_append(text, joint[0] == '\0' ? "no flag" : "");
}

const char *errno_word(ErrnoState state) {
    static const char *const words[ERRNO_STATES] = {"untouched", "EDOM", "ERANGE", "0",
                                                    "another number"};
    return words[state];
}

static void phrase_wrong_flags(Text *text, const Point *point) {
    const Status spurious = point->status & ALL_FLAGS & (Status)~point->expected.allowed;
    const Status lacking = point->expected.required & (Status)~point->status;
    if (spurious != 0) {
        text_append(text, ",\nand raises ");
        phrase_flags(text, spurious);
        text_append(text, ", which it must not");
    }
    if (lacking != 0) {
        text_append(text, ",\nand does not raise ");
        phrase_flags(text, lacking);
    }
}

static void phrase_wrong_errno(Text *text, const Point *point) {
    const ErrnoState state = errno_in(point->status);
    text_printf(text, ",\nand %s %s; it must be ",
                state == ERRNO_UNTOUCHED ? "leaves errno" : "sets errno to", errno_word(state));
    const char *joint = "";
    for (ErrnoState right = 0; right < ERRNO_STATES; right++) {
        if ((point->expected.errnos >> right & 1) == 0)
            continue;
        text_printf(text, "%s%s", joint, errno_word(right));
        joint = " or ";
    }
}

static Numeral signed_result(const Spec *spec, double result) {
    return result == 0 && type_is_floating(&spec->numerics.result)
               ? (signbit(result) ? (Numeral){"-0"} : (Numeral){"+0"})
               : decimal_result(spec, result);
}

void phrase_nonconformity(Text *text, const Spec *spec, RequirementKind kind, const Point *point) {
    text_printf(text, "gives %s", signed_result(spec, point->result).text);
    if (kind == REQUIRE_EXCEPTIONS)
        phrase_wrong_flags(text, point);
    else if (kind == REQUIRE_ERRNO)
        phrase_wrong_errno(text, point);
    else if (kind == REQUIRE_STEPS && point->kind == POINT_FINITE)
        text_printf(text, ",\nwhich is %s step%s from %s", grouped(point->steps).text,
                    point->steps == 1 ? "" : "s", decimal_result(spec, point->correct).text);
    else
        text_printf(text, ", not %s%s", kind == REQUIRE_EXACT_CASES ? "exactly " : "",
                    signed_result(spec, point->correct).text);
}

void phrase_wrong_zeros(Text *text, const Result *result) {
    text_printf(text, "%s%s %s the wrong sign;\n%s ", bound_mark(result),
                grouped(result->wrong_zeros).text,
                result->wrong_zeros == 1 ? "zero has" : "zeros have",
                named_input(result->spec, result->first_wrong_zero.input).text);
    phrase_nonconformity(text, result->spec, REQUIRE_ZERO_SIGN, &result->first_wrong_zero);
}
