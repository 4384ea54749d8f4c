#include "ui/arguments.h"

#include "base/util/memory.h"
#include "base/util/suggest.h"

#include <string.h>

static const Flag *find_flag(const Subcommand *command, const char *name, Error *error) {
    Suggestion suggestion = suggestion_for(name);
    for (size_t list = 0; list < MAX_FLAG_LISTS && command->flags[list] != NULL; list++) {
        for (const Flag *flag = command->flags[list]; flag->name != NULL; flag++) {
            char *dashed = format_string("--%s", flag->name);
            const bool is_it = strcmp(name, dashed) == 0;
            suggestion_consider(&suggestion, dashed);
            free(dashed);
            if (is_it)
                return flag;
        }
    }
    error_set(error, "ulpscope %s: unknown option '%s'%s", command->name, name,
              suggestion.hint[0] != '\0' ? suggestion.hint : "; --help lists them");
    return NULL;
}

/* Takes the value from after an `=`, or else from the next word, even one that starts with a dash.
 */
static bool take_option(Arguments *arguments, const Subcommand *command, int count, char **words,
                        int *index, Error *error) {
    const char *word = words[*index];
    const char *equals = strchr(word, '=');
    char *name = copy_substring(word, strcspn(word, "="));
    const Flag *flag = find_flag(command, name, error);
    free(name);
    if (flag == NULL)
        return false;
    if (flag->value == NULL && equals != NULL)
        return FAIL(error, "ulpscope %s: --%s takes no value", command->name, flag->name);
    if (flag->value != NULL && equals == NULL && *index + 1 == count)
        return FAIL(error, "ulpscope %s: --%s needs a value: %s", command->name, flag->name,
                    flag->value);
    if (flag->value != NULL && strcmp(flag->value, "DIR") == 0 &&
        (equals != NULL ? equals[1] : words[*index + 1][0]) == '\0')
        return FAIL(error, "ulpscope %s: --%s needs the name of a folder", command->name,
                    flag->name);
    if (flag->value != NULL && !flag->is_repeatable && has_argument(arguments, flag->name))
        return FAIL(error, "ulpscope %s: --%s is given twice", command->name, flag->name);
    arguments->options[arguments->option_count++] =
        (Option){flag, flag->value == NULL ? ""
                       : equals != NULL    ? equals + 1
                                           : words[++*index]};
    return true;
}

bool arguments_parse(Arguments *arguments, const Subcommand *command, int count, char **words,
                     Error *error) {
    *arguments = (Arguments){.options = allocate((size_t)count, sizeof(Option)),
                             .files = allocate((size_t)count, sizeof(char *))};
    bool takes_flags = true;
    for (int index = 0; index < count && !arguments->wants_help; index++) {
        const char *word = words[index];
        if (!takes_flags || word[0] != '-')
            arguments->files[arguments->file_count++] = words[index];
        else if (strcmp(word, "--") == 0)
            takes_flags = false;
        else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0)
            arguments->wants_help = true;
        else if (!take_option(arguments, command, count, words, &index, error))
            return false;
    }
    return true;
}

void arguments_clear(Arguments *arguments) {
    free(arguments->options);
    free(arguments->files);
}

const char *argument_value(const Arguments *arguments, const char *name) {
    for (size_t i = 0; i < arguments->option_count; i++)
        if (strcmp(arguments->options[i].flag->name, name) == 0)
            return arguments->options[i].value;
    return NULL;
}

bool argument_integer(const Arguments *arguments, const char *name, int least, int most,
                      int *number, Error *error) {
    const char *text = argument_value(arguments, name);
    if (text == NULL)
        return true;
    char *end;
    const long value = strtol(text, &end, 10);
    if (end == text || *end != '\0' || value < least || value > most)
        return FAIL(error, "--%s: '%s' is not a whole number from %d to %d", name, text, least,
                    most);
    *number = (int)value;
    return true;
}

void write_help(Text *text, const Subcommand *command) {
    text_printf(text, "Usage: ulpscope %s %s\n\n%s\n", command->name, command->usage,
                command->description);
    for (size_t list = 0; list < MAX_FLAG_LISTS && command->flags[list] != NULL; list++) {
        text_append(text, "\n");
        for (const Flag *flag = command->flags[list]; flag->name != NULL; flag++) {
            char *left =
                format_string("--%s %s", flag->name, flag->value != NULL ? flag->value : "");
            text_printf(text, "  %-19s %s\n", left, flag->help);
            free(left);
        }
    }
    text_printf(text, "\nExample:\n  %s\n", command->example);
}
