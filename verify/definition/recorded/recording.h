/* The results that a file has recorded, by their inputs. */
#ifndef ULPSCOPE_DEFINITION_RECORDED_RECORDING_H
#define ULPSCOPE_DEFINITION_RECORDED_RECORDING_H

#include "base/number/numerics.h"

#include <stddef.h>

typedef struct {
    Place place;
    double result;
    uint64_t line; /* of the file, or the row of an array; from 1 */
} Record;

/* `Records records = {0}` is empty. */
typedef struct {
    Record *all;
    size_t count;
} Records;

void records_add(Records *records, Record record);

/* Returns how many lie below a place. They are sorted. `hint` is a guess at that, or at one less.
 */
size_t records_below(const Records *records, Place place, size_t hint);

/* NULL if there is none. `hint` is the caller's memory of its last search; start with 0. */
const Record *records_find(const Records *records, Place place, size_t *hint);

/* Counts those from one place to another, both included. */
size_t records_between(const Records *records, Place low, Place high, size_t *hint);

/* `Recording recording = {0}` is empty. */
typedef struct {
    Records
        records; /* the first for each input, sorted; for one argument also outside the interval */
    Records rivals; /* for each input that has one, the first with another result */
    Stretch inside; /* the indices of the records in the intervals */
    uint64_t rows;
    uint64_t outside; /* rows */
    bool has_few_digits;
} Recording;

/* Sorts the records in place, and keeps each input once. */
void recording_sort(Recording *recording, Stretch xs);

/* Returns the records of the intervals whose inputs another has too. */
Recording recording_in_common(const Recording *recording, const Recording *other);
void recording_clear(Recording *recording);

#endif
