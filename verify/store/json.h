/* Jansson, with the conventions that all our documents share. */
#ifndef ULPSCOPE_STORE_JSON_H
#define ULPSCOPE_STORE_JSON_H

#include "base/util/list.h"
#include "base/util/text.h"

#include <jansson.h>
#include <stdint.h>

/* This is the format of reports, baselines and shards. A change that an older reader would misread
 * raises it. */
enum { JSON_FORMAT = 1, MAX_JSON_BYTES = 64 << 20 };

/* null for NaN and the infinities. */
json_t *json_double(double value);
json_t *json_hex_float(double value);
json_t *json_hex_hash(uint64_t value);

/* null for NULL; bytes that are not UTF-8 are repaired. */
json_t *json_text(const char *text);

json_t *json_texts(const List *texts);

/* Takes over the value. */
static inline void json_put(json_t *object, const char *key, json_t *value) {
    json_object_set_new(object, key, value);
}

/* Appends what Jansson has dumped, with the reals in one spelling: its versions differ in theirs.
 */
void json_respell(Text *text, const char *dumped);

/* Appends the document and a newline, and releases it. */
void json_write(Text *text, json_t *document, bool is_indented);

/* An object of a format that this release can read, or NULL. */
json_t *json_parse_document(const char *path, const Text *bytes, Error *error);
json_t *json_read_document(const char *path, Error *error);

/* Takes fields from a document, and remembers the first that is missing or wrong. */
typedef struct {
    const char *bad_field;
} Fields;

int64_t take_integer(Fields *fields, const json_t *value, const char *name, int64_t least,
                     int64_t most);
double take_double(Fields *fields, const json_t *value, const char *name);
double take_hex_float(Fields *fields, const json_t *value, const char *name);
uint64_t take_hex_hash(Fields *fields, const json_t *value, const char *name);
void reject_field(Fields *fields, const char *name);

#endif
