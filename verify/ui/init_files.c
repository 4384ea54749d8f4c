#include "ui/init_files.h"

#include "base/system/file.h"
#include "base/util/memory.h"
#include "tools/init/limits.h"
#include "tools/init/shared_keys.h"
#include "ui/console.h"

#include <sys/stat.h>

bool print_init_lines(Text *lines, Error *error) {
    Text text = {0};
    terminal_lines(&text, text_string(lines), 0, 0);
    text_clear(lines);
    return console_print(&text, error);
}

/* Overloads get their type and then a number. */
static const char *unique_name(List *names, const Proposal *proposal) {
    char *name = copy_string(proposal->name);
    for (int number = 1; list_has(names, name); number++) {
        free(name);
        name = format_string("%s-%s%s%.0d", proposal->name, proposal->type, number > 1 ? "-" : "",
                             number > 1 ? number : 0);
    }
    list_adopt(names, name);
    return name;
}

static bool write_included(InitFiles *files, Text *lines, Error *error) {
    if (files->has_included)
        return true;
    char *path = path_join(files->survey->folder, files->included);
    Text text = {0};
    text_printf(&text,
                "# The files beside this one include it. A [variant] here applies to them all.\n%s",
                files->survey->lines);
    files->has_included = file_write(path, &text, error);
    text_printf(lines, "wrote %s: the keys that all share\n", path);
    text_clear(&text);
    free(path);
    return files->has_included;
}

static bool write_file(const InitFiles *files, const Proposal *proposal, const char *path,
                       Error *error) {
    Text text = {0};
    proposal_write(&text, proposal, files->included);
    const bool is_good = file_write(path, &text, error);
    text_clear(&text);
    return is_good;
}

/* Whether a file is as `init` would write it now, so that nothing of the user's is in it. */
static bool is_untouched(const InitFiles *files, const Proposal *proposal, const char *path) {
    Text ours = {0};
    Text theirs = {0};
    proposal_write(&ours, proposal, files->included);
    const bool is = file_read(path, ours.length, &theirs, &(Error){0}) &&
                    strcmp(ours.data, text_string(&theirs)) == 0;
    text_clear(&ours);
    text_clear(&theirs);
    return is;
}

/* A function that cannot be measured keeps its file, and does not stop the others. */
static bool write_limits(const InitFiles *files, Proposal *proposal, const char *path, Text *line,
                         Error *error) {
    Text remark = {0};
    Error failure;
    const bool is_measured =
        add_limits(proposal, path, files->options, console_observer, &remark, &failure);
    if (!is_measured)
        text_printf(line, "; no limit: %.*s", (int)strcspn(failure.message, "\n"), failure.message);
    else if (remark.length > 0)
        text_printf(line, "; %s", remark.data);
    text_clear(&remark);
    file_unprotect(path);
    return !is_measured || write_file(files, proposal, path, error);
}

static bool write_proposal(InitFiles *files, Proposal *proposal, const Found *found, Error *error) {
    char *path =
        format_string("%s/%s.approx", files->survey->folder, unique_name(&files->names, proposal));
    struct stat status;
    Text line = {0};
    bool is_good = true;
    if (lstat(path, &status) == 0 &&
        !(files->wants_limits && S_ISREG(status.st_mode) && is_untouched(files, proposal, path))) {
        text_printf(&line, "kept  %s: it is there already", path);
    } else {
        is_good = write_included(files, &line, error) && write_file(files, proposal, path, error);
        text_printf(&line, "wrote %s: %s, %s", path, proposal->reference, proposal->type);
        if (proposal->has_orders)
            text_printf(&line, ", %zu orders", proposal->variant_count);
        is_good =
            is_good && (!files->wants_limits || write_limits(files, proposal, path, &line, error));
        if (!found->is_defined && !files->survey->is_linked)
            text_append(&line, "; it is only declared, so it may need a 'link'");
        else if (proposal->guess != NULL)
            text_printf(&line, "; %s", proposal->guess);
    }
    text_append(&line, "\n");
    is_good = is_good && print_init_lines(&line, error);
    text_clear(&line);
    free(path);
    return is_good;
}

bool write_init_files(InitFiles *files, Error *error) {
    const Survey *survey = files->survey;
    const FoundList *list = survey->found;
    files->included =
        name_shared_file(survey->folder, files->path, survey->lines, &files->has_included);
    bool is_good = true;
    for (Found *found = list->all; found < list->all + list->count && is_good; found++) {
        Proposal proposals[MOST_PROPOSALS];
        Error cause = {0};
        const size_t count = propose(survey, found, proposals, &cause);
        if (count == 0 && strcmp(found->obstacle, DOES_NOT_BUILD) == 0 &&
            files->cause.message[0] == '\0')
            files->cause = cause;
        for (Proposal *proposal = proposals; proposal < proposals + count; proposal++) {
            is_good = is_good && write_proposal(files, proposal, found, error);
            proposal_clear(proposal);
        }
    }
    return is_good;
}

void init_files_clear(InitFiles *files) {
    list_clear(&files->names);
    free(files->included);
}
