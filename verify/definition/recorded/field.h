/* One number of a recorded row, before the type gives it a meaning. */
#ifndef ULPSCOPE_DEFINITION_RECORDED_FIELD_H
#define ULPSCOPE_DEFINITION_RECORDED_FIELD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    FIELD_TEXT,    /* no number, unless it is hexadecimal without its 0x */
    FIELD_SPECIAL, /* NaN or an infinity */
    FIELD_DECIMAL,
    FIELD_EXACT, /* a hex float, or a float of an array */
    FIELD_BITS,  /* 0x and digits */
    FIELD_STORED /* an integer of an array */
} FieldKind;

enum { LONGEST_NUMBER = 1200 }; /* characters: all the digits of any double */

typedef struct {
    FieldKind kind;
    const char *text; /* NULL in an array */
    double value;     /* the nearest, unless it is text or bits */
    bool is_integer;  /* it is written as one, and `integer` has it: in two's complement if negative
                       */
    uint64_t integer;
    size_t hex_digits; /* if it has only those, and at most 16; else 0 */
    size_t size;       /* of a stored integer */
    /* For a decimal: */
    char mark;         /* between the units and the tenths, or 0 */
    bool may_be_group; /* that mark could part the thousands, as in 16,384 */
    bool has_exponent;
    int digits;                     /* from the first that is not 0 */
    int trailing_zeros;             /* among those */
    int last_place;                 /* the power of ten of the last digit */
    char plain[LONGEST_NUMBER + 1]; /* as C writes it */
} Field;

/* The text has no blanks or quotes around it, and must outlive the field. */
void field_read(Field *field, const char *text);

#endif
