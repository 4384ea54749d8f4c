#include "ui/picture.h"

#include "base/system/file.h"
#include "show/plot/result_plots.h"
#include "show/plot/sketch.h"
#include "ui/console.h"

bool check_picture_flag(const Arguments *arguments, size_t count, Error *error) {
    const char *path = argument_value(arguments, "plot");
    if (path == NULL)
        return true;
    if (has_argument(arguments, "at") || has_argument(arguments, "shard"))
        return FAIL(error,
                    "--plot: it draws a whole sweep, so it goes with neither --at nor --shard");
    if (strcmp(path, "-") == 0)
        return !has_argument(arguments, "json") ||
               FAIL(error, "--plot: '-' draws in the terminal, where it would spoil --json");
    if (picture_format(path) == NULL)
        return FAIL(error,
                    "--plot: '%s' ends in none of .svg, .png and .pdf; '-' draws in the terminal",
                    path);
    if (count > 1)
        return FAIL(error, "--plot: a file takes one approximation; report compares several");
    char *folder = path_folder(path);
    const bool is_good = folder_create(folder, error);
    free(folder);
    return is_good;
}

bool make_picture(const Arguments *arguments, const Result *result, Error *error) {
    const char *path = argument_value(arguments, "plot");
    if (path == NULL)
        return true;
    if (!result_has_figures(result)) {
        console_warn("--plot: there is nothing to draw, because the sweep did not end");
        return true;
    }
    if (strcmp(path, "-") == 0) {
        Text text = {0};
        for (const Result *part = result; part != NULL && result_has_figures(part);
             part = part->next)
            sketch_result(&text, part);
        return console_print(&text, error);
    }
    Plot plots[RESULT_PLOTS] = {{0}};
    plot_result(plots, result);
    const bool is_good = plot_export(plots, path, error);
    for (int i = 0; i < RESULT_PLOTS; i++)
        plot_clear(&plots[i]);
    return is_good;
}
