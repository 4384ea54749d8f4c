/* The flag --plot. */
#ifndef ULPSCOPE_UI_PICTURE_H
#define ULPSCOPE_UI_PICTURE_H

#include "result/result.h"
#include "ui/arguments.h"

/* Before any work is done, for this many approximations. */
bool check_picture_flag(const Arguments *arguments, size_t count, Error *error);

/* Prints or writes it, if it was asked for. */
bool make_picture(const Arguments *arguments, const Result *result, Error *error);

#endif
