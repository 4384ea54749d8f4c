#include "base/system/cleanup.h"

#include "base/system/file.h"
#include "base/util/list.h"
#include "base/util/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const int fatal_signals[] = {SIGHUP, SIGINT, SIGTERM};

/* An order is + or -, a group's number or a folder's path, and a NUL. The pipe's end is the last.
 */
static int orders = -1;
static pid_t cleanup;

static List read_orders(int channel) {
    List watched = {0};
    Text order = {0};
    for (char byte; read(channel, &byte, 1) == 1;) {
        text_append_char(&order, byte);
        if (byte == '\0') {
            (order.data[0] == '+' ? list_add : list_remove)(&watched, order.data + 1);
            text_clear(&order);
        }
    }
    text_clear(&order);
    return watched;
}

static _Noreturn void run_cleanup(int channel) {
    enum { MOST_DESCRIPTORS = 1024, MOST_TRIES = 50, PAUSE_MILLISECONDS = 20 };
    /* Out of reach of the signals that a terminal or a CI runner sends to the whole group. */
    setpgid(0, 0);
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        signal(fatal_signals[i], SIG_IGN);
    for (int descriptor = 0; descriptor < MOST_DESCRIPTORS; descriptor++)
        if (descriptor != channel)
            close(descriptor);
    const List watched = read_orders(channel);
    for (size_t i = 0; i < watched.count; i++)
        if (watched.items[i][0] != '/')
            kill((pid_t)-strtol(watched.items[i], NULL, 10), SIGKILL);
    /* A process that is being killed may yet create a file. */
    bool is_clean = watched.count == 0;
    for (int tries = 0; tries < MOST_TRIES && !is_clean; tries++) {
        poll(NULL, 0, PAUSE_MILLISECONDS);
        is_clean = true;
        for (size_t i = 0; i < watched.count; i++)
            is_clean &= watched.items[i][0] != '/' || folder_remove(watched.items[i]);
    }
    _exit(0);
}

/* Safe in a signal handler. */
static void dismiss(void) {
    close(orders);
    orders = -1;
    waitpid(cleanup, NULL, 0);
}

static void dismiss_and_raise(int number) {
    dismiss();
    signal(number, SIG_DFL);
    raise(number);
}

/* A signal that is ignored, as under nohup, stays so. */
static void replace_handlers(void (*before)(int), void (*after)(int)) {
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++) {
        struct sigaction action;
        sigaction(fatal_signals[i], NULL, &action);
        if (action.sa_handler == before)
            sigaction(fatal_signals[i], &(struct sigaction){.sa_handler = after}, NULL);
    }
}

void cleanup_release_signals(void) {
    replace_handlers(dismiss_and_raise, SIG_DFL);
}

bool cleanup_start(Error *error) {
    if (cleanup > 0)
        return true;
    int ends[2];
    if (pipe(ends) != 0)
        return FAIL(error, "cannot start a process: %s", strerror(errno));
    cleanup = fork();
    const int cause = errno;
    if (cleanup == 0) {
        close(ends[1]);
        run_cleanup(ends[0]);
    }
    close(ends[0]);
    if (cleanup < 0) {
        close(ends[1]);
        return FAIL(error, "cannot start a process: %s", strerror(cause));
    }
    orders = ends[1];
    fcntl(orders, F_SETFD, FD_CLOEXEC);
    replace_handlers(SIG_DFL, dismiss_and_raise);
    atexit(dismiss);
    return true;
}

/* Takes over the order. One short write is not torn by another thread's. If the cleanup process has
 * been killed, there is no one left to tell. */
static void send_order(char *order) {
    const ssize_t written = write(orders, order, strlen(order) + 1);
    (void)written;
    free(order);
}

void cleanup_watch_group(pid_t group) {
    send_order(format_string("+%ld", (long)group));
}

void cleanup_forget_group(pid_t group) {
    send_order(format_string("-%ld", (long)group));
}

void cleanup_watch_folder(const char *path) {
    send_order(format_string("+%s", path));
}

void cleanup_forget_folder(const char *path) {
    send_order(format_string("-%s", path));
}
