/* A small process that cleans up when this one ends, however it ends. It kills the process groups
 * and removes the folders that it has been told of. */
#ifndef ULPSCOPE_BASE_SYSTEM_CLEANUP_H
#define ULPSCOPE_BASE_SYSTEM_CLEANUP_H

#include "base/util/error.h"

#include <sys/types.h>

/* Does nothing if it runs already. Call it while there is only one thread. */
bool cleanup_start(Error *error);

void cleanup_watch_group(pid_t group);
void cleanup_forget_group(pid_t group);

/* The path is absolute. */
void cleanup_watch_folder(const char *path);
void cleanup_forget_folder(const char *path);

/* In a new child: restores the signals that this program catches. */
void cleanup_release_signals(void);

#endif
