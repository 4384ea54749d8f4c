/* The command line. Each command lists its flags, and its help is written from that list. */
#ifndef ULPSCOPE_UI_ARGUMENTS_H
#define ULPSCOPE_UI_ARGUMENTS_H

#include "base/util/text.h"

typedef enum { EXIT_HOLDS = 0, EXIT_FINDING = 1, EXIT_BAD_INPUT = 2 } ExitStatus;

typedef struct {
    const char *name;  /* without dashes; NULL ends a list */
    const char *value; /* what the help calls it; NULL for a switch */
    const char *help;
    bool is_repeatable;
} Flag;

typedef struct {
    const Flag *flag;
    const char *value;
} Option;

typedef struct {
    Option *options;
    size_t option_count;
    char **files;
    size_t file_count;
    bool wants_help;
} Arguments;

enum { MAX_FLAG_LISTS = 3 };

typedef struct {
    const char *name;
    const char *summary;
    const char *usage;
    const char *description;
    const char *example;
    const Flag *flags[MAX_FLAG_LISTS];
    /* Sets the error when it returns EXIT_BAD_INPUT. */
    ExitStatus (*run)(const Arguments *arguments, Error *error);
} Subcommand;

/* Call arguments_clear whatever the outcome. */
bool arguments_parse(Arguments *arguments, const Subcommand *command, int count, char **words,
                     Error *error);
void arguments_clear(Arguments *arguments);

/* NULL if it was not given; "" for a switch that was. */
const char *argument_value(const Arguments *arguments, const char *name);

static inline bool has_argument(const Arguments *arguments, const char *name) {
    return argument_value(arguments, name) != NULL;
}

/* Leaves the number as it is if the flag was not given. */
bool argument_integer(const Arguments *arguments, const char *name, int least, int most,
                      int *number, Error *error);

void write_help(Text *text, const Subcommand *command);

#endif
