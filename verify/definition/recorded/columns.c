#include "definition/recorded/columns.h"

#include "base/util/memory.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define NO_COLUMN SIZE_MAX

/* Goes by the first word, so that a unit may follow. */
static bool is_named(const Heading *heading, size_t column, const char *words) {
    if (column >= heading->names.count)
        return false;
    const char *name = heading->names.items[column];
    char *word = copy_substring(name, strcspn(name, " [("));
    for (char *next = word; *next != '\0'; next++)
        *next = (char)tolower((unsigned char)*next);
    const bool is = is_one_of(word[0] != '\0' ? word : "unnamed:", words);
    free(word);
    return is;
}

/* Returns NO_COLUMN unless just one has such a name. */
static size_t find_named(const Heading *heading, const char *words) {
    size_t found = NO_COLUMN;
    size_t count = 0;
    for (size_t column = 0; column < heading->count; column++) {
        if (is_named(heading, column, words)) {
            found = column;
            count++;
        }
    }
    return count == 1 ? found : NO_COLUMN;
}

/* Of two arguments both must be named, since a lone y may well be the result. */
static void choose_by_names(const Numerics *numerics, const Heading *heading, size_t *columns) {
#define RESULT_NAMES "result results output out actual got approx approximation"
    columns[numerics->arity] =
        find_named(heading, numerics->arity == 1 ? RESULT_NAMES " y" : RESULT_NAMES);
    if (numerics->arity == 1) {
        columns[0] = find_named(heading, "x input in arg argument");
        return;
    }
    for (unsigned role = 0; role < MAX_ARITY; role++)
        columns[role] = find_named(heading, role_name(numerics, role));
    if (columns[0] == NO_COLUMN || columns[1] == NO_COLUMN)
        columns[0] = columns[1] = NO_COLUMN;
}

static size_t find_given(const Heading *heading, const char *word) {
    char *end;
    const unsigned long number = strtoul(word, &end, 10);
    if (*end == '\0')
        return number >= 1 && number <= heading->count ? number - 1 : NO_COLUMN;
    for (size_t column = 0; column < heading->names.count; column++)
        if (strcasecmp(word, heading->names.items[column]) == 0)
            return column;
    return NO_COLUMN;
}

static bool choose_as_given(const Spec *spec, const Heading *heading, const char *place,
                            size_t *columns, Error *error) {
    const Entry *entry = spec_entry(spec, KEY_COLUMNS);
    const size_t roles = role_count(&spec->numerics);
    const char *rest = spec->texts[KEY_COLUMNS];
    const char *separator = strchr(rest, ',') != NULL ? "," : " ";
    size_t role = 0;
    for (; role < roles && *rest != '\0'; role++) {
        size_t length = strcspn(rest, separator);
        const char *next = rest + length + strspn(rest + length, ", ");
        while (length > 0 && rest[length - 1] == ' ')
            length--;
        char *word = copy_substring(rest, length);
        columns[role] = find_given(heading, word);
        free(word);
        if (columns[role] == NO_COLUMN)
            return FAIL_AT(error, entry, 0, "%s has no column '%.*s' among its %zu", place,
                           (int)length, rest, heading->count);
        for (size_t other = 0; other < role; other++)
            if (columns[other] == columns[role])
                return FAIL_AT(error, entry, 0, "this names one column twice");
        rest = next;
    }
    return (role == roles && *rest == '\0') ||
           FAIL_AT(error, entry, 0,
                   "'columns' has %zu numbers or names: each argument in the order of the call, "
                   "and then the result",
                   roles);
}

static bool refuse(const Spec *spec, const Heading *heading, const char *place, size_t count,
                   Error *error) {
    const Numerics *numerics = &spec->numerics;
    const char *roles = argument_names(numerics);
    if (count < role_count(numerics))
        return FAIL(error, "%s: a row needs %s and the result, but this has only %zu number%s",
                    place, roles, count, count == 1 ? "" : "s");
    return FAIL(error,
                "%s: it is not clear which of %zu columns have %s and the result. Name them, as "
                "with 'columns = %s'%s",
                place, heading->count, roles, numerics->arity == 1 ? "1, 2" : "1, 2, 3",
                heading->names.count == 0 ? ". Decimal commas need another separator than the comma"
                                          : "");
}

bool choose_columns(const Spec *spec, const Heading *heading, const char *place, size_t *columns,
                    Error *error) {
    if (spec->texts[KEY_COLUMNS] != NULL)
        return choose_as_given(spec, heading, place, columns, error);
    const size_t roles = role_count(&spec->numerics);
    uint64_t left = heading->numeric;
    if ((size_t)__builtin_popcountll(left) > roles &&
        is_named(heading, 0, "unnamed: index idx i id no row #"))
        left &= ~(uint64_t)1;
    const size_t count = (size_t)__builtin_popcountll(left);
    choose_by_names(&spec->numerics, heading, columns);
    for (size_t role = 0; role < roles; role++)
        left &= columns[role] != NO_COLUMN ? ~((uint64_t)1 << columns[role]) : UINT64_MAX;
    for (size_t role = 0; role < roles; role++) {
        if (columns[role] != NO_COLUMN)
            continue;
        if (count != roles)
            return refuse(spec, heading, place, count, error);
        columns[role] = (size_t)__builtin_ctzll(left);
        left &= left - 1;
    }
    return true;
}
