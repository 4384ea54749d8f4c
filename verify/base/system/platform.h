/* All that differs between systems. platform.c has it once for Linux and once in plain POSIX; the
 * macro ULPSCOPE_POSIX picks the second on Linux too, so that the tests can run it. */
#ifndef ULPSCOPE_BASE_SYSTEM_PLATFORM_H
#define ULPSCOPE_BASE_SYSTEM_PLATFORM_H

#include "base/util/list.h"

#include <stdint.h>
#include <sys/types.h>
#include <sys/uio.h>

/* The processors that this program may keep busy; at least 1. */
int platform_processor_count(void);

/* The processors that the CPU quota of a container pays for, rounded up; 0 without a quota. `root`
 * stands before /proc and /sys, and is "" except in tests. */
int platform_processor_quota(const char *root);

/* Asks that a process run on the caller's processor. `processor` remembers the last; start with -1.
 */
void platform_bring_near(pid_t process, int *processor);

/* In a new child: asks that it be killed with its parent. */
void platform_end_with_parent(void);

/* Asks that a pipe hold a megabyte. */
void platform_widen_pipe(int descriptor);

/* Writes what fits into a pipe that does not block, and returns as `writev` does. The pipe may
 * refer to the bytes in place of a copy, so they must not change until they have been read. */
ssize_t platform_write_to_pipe(int descriptor, const struct iovec *parts, int count);

/* The bytes that have been written to this end of a pipe and not read; 0 if that is not known. */
size_t platform_unread_bytes(int descriptor);

/* A new empty file in memory, without a name, and closed on exec. -1 with errno on failure. */
int platform_memory_file(void);

/* A path by which a child can run such a file as a program, or NULL. The caller frees it. */
char *platform_program_path(int memory_file);

/* Changes with this program's file and with the model of the processor. 0 if it is not known. */
uint64_t platform_identity(void);

/* Adds the files whose code a process has loaded. False if they are not known. */
bool platform_loaded_files(pid_t process, List *paths);

/* The flags for dlopen under which a library's own symbols come first, as they do in a program that
 * is linked with it. -1 if there are none. */
int platform_library_flags(void);

/* Options that keep a `main` in the user's code out of the way of ours, and drop what ours does not
 * use: for compiling the user's code, and for compiling and linking ours. */
const char *platform_compile_options(void);
const char *platform_link_options(void);

/* Adds the option that makes the linker say which files define and use a symbol. False if it has
 * none. */
bool platform_trace_symbol(List *command, const char *symbol);

/* Adds the options that let the linker and the program find the shared libraries of a folder. */
void platform_add_library_folder(List *command, const char *folder);

#endif
