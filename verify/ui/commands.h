#ifndef ULPSCOPE_UI_COMMANDS_H
#define ULPSCOPE_UI_COMMANDS_H

#include "ui/arguments.h"

extern const Subcommand verify_command, report_command, check_command, fit_command, tune_command,
    emit_command, merge_command, paper_command, time_command, init_command, diff_command,
    inputs_command;

#endif
