#include "base/system/process.h"

#include "base/system/cleanup.h"
#include "base/system/platform.h"
#include "base/util/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* No thread forks while another has descriptors that do not yet close on exec. */
static pthread_mutex_t fork_lock = PTHREAD_MUTEX_INITIALIZER;

static bool open_pair(bool is_pipe, int *first, int *second) {
    int ends[2];
    pthread_mutex_lock(&fork_lock);
    const bool is_open = (is_pipe ? pipe(ends) : socketpair(AF_UNIX, SOCK_STREAM, 0, ends)) == 0;
    if (is_open) {
        fcntl(*first = ends[0], F_SETFD, FD_CLOEXEC);
        fcntl(*second = ends[1], F_SETFD, FD_CLOEXEC);
    }
    pthread_mutex_unlock(&fork_lock);
    return is_open;
}

bool process_open_channel(int *ours, int *theirs) {
    return open_pair(false, ours, theirs);
}

bool process_open_pipe(int *reading, int *writing) {
    return open_pair(true, reading, writing);
}

void *process_share_memory(int memory, size_t size) {
    if (memory < 0 || ftruncate(memory, (off_t)size) != 0)
        return NULL;
    void *shared = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, memory, 0);
    return shared != MAP_FAILED ? shared : NULL;
}

static pid_t fork_alone(void) {
    pthread_mutex_lock(&fork_lock);
    const pid_t child = fork();
    pthread_mutex_unlock(&fork_lock);
    return child;
}

ssize_t process_send(int channel, const char *bytes, size_t length) {
#ifdef MSG_NOSIGNAL
    return send(channel, bytes, length, MSG_DONTWAIT | MSG_NOSIGNAL);
#else
    return send(channel, bytes, length, MSG_DONTWAIT); /* main ignores SIGPIPE */
#endif
}

/* Returns only on a failure. */
static void become(const Launch *launch, const int *descriptors, size_t count) {
    cleanup_release_signals();
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_DFL);
    /* A group of its own, so that its children can be killed with it. */
    setpgid(0, 0);
    cleanup_watch_group(getpid());
    if (!launch->outlives_thread)
        platform_end_with_parent();
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    const int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
    for (int stream = 0; stream < STREAM_COUNT; stream++)
        dup2(descriptors[stream] >= 0 ? descriptors[stream] : nothing, stream);
    for (size_t i = STREAM_COUNT; i < count; i++)
        fcntl(descriptors[i], F_SETFD, 0);
    for (size_t i = 0; launch->environment != NULL && i < launch->environment->count; i++)
        putenv(launch->environment->items[i]);
    char *const *words = launch->command->items;
    /* execvp would hand a program for another processor to the shell. */
    if (launch->folder == NULL || chdir(launch->folder) == 0)
        (strchr(words[0], '/') != NULL ? execv : execvp)(words[0], words);
}

pid_t process_start(const Launch *launch, const int *descriptors, size_t count, Error *error) {
    if (!cleanup_start(error))
        return -1;
    /* It carries the errno of a failed start, and closes on a good one. */
    int ours = -1;
    int theirs = -1;
    const pid_t child = process_open_pipe(&ours, &theirs) ? fork_alone() : -1;
    int cause = child < 0 ? errno : 0;
    if (child == 0) {
        become(launch, descriptors, count);
        cause = errno;
        _exit(write(theirs, &cause, sizeof cause) < 0 ? 126 : 127);
    }
    close(theirs);
    if (child > 0 && read(ours, &cause, sizeof cause) > 0)
        process_end(child);
    close(ours);
    if (cause == 0)
        return child;
    error_set(error, "cannot run %s: %s", launch->command->items[0], strerror(cause));
    errno = cause;
    return -1;
}

static int reap(pid_t process) {
    int status = 1;
    waitpid(process, &status, 0);
    cleanup_forget_group(process);
    return status;
}

bool process_has_ended(pid_t process) {
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)process, &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           info.si_pid != 0;
}

int process_end(pid_t process) {
    kill(-process, SIGKILL);
    kill(process, SIGKILL); /* it may have left its group */
    return reap(process);
}

/* Moves data on a channel that is ready. False when it is finished. */
static bool transfer(const struct pollfd *channel, const Text *input, size_t *sent, Text *sink) {
    if (sink == NULL) {
        const ssize_t length =
            process_send(channel->fd, text_string(input) + *sent, input->length - *sent);
        *sent += length > 0 ? (size_t)length : 0;
        return *sent < input->length && (length >= 0 || errno == EAGAIN);
    }
    char block[16384];
    const ssize_t length = read(channel->fd, block, sizeof block);
    if (length > 0)
        text_append_bytes(sink, block, (size_t)length);
    return length > 0;
}

static void exchange(struct pollfd *channels, const Text *input, Outcome *outcome) {
    Text *const sinks[STREAM_COUNT] = {NULL, &outcome->output, &outcome->messages};
    size_t sent = 0;
    for (int open_count = STREAM_COUNT; open_count > 0;) {
        if (poll(channels, STREAM_COUNT, -1) < 0)
            continue;
        for (int i = 0; i < STREAM_COUNT; i++) {
            if (channels[i].revents != 0 && !transfer(&channels[i], input, &sent, sinks[i])) {
                close(channels[i].fd);
                channels[i].fd = -1;
                open_count--;
            }
        }
    }
}

bool process_run(const Launch *launch, const Text *input, Outcome *outcome, Error *error) {
    *outcome = (Outcome){0};
    struct pollfd ours[STREAM_COUNT];
    int theirs[STREAM_COUNT];
    int opened = 0;
    for (; opened < STREAM_COUNT; opened++) {
        const bool is_input = opened == STDIN_FILENO;
        ours[opened].events = is_input ? POLLOUT : POLLIN;
        if (!(is_input ? process_open_channel : process_open_pipe)(&ours[opened].fd,
                                                                   &theirs[opened]))
            break;
    }
    if (opened < STREAM_COUNT)
        error_set(error, "cannot run %s: %s", launch->command->items[0], strerror(errno));
    const pid_t child =
        opened == STREAM_COUNT ? process_start(launch, theirs, STREAM_COUNT, error) : -1;
    for (int i = 0; i < opened; i++) {
        close(theirs[i]);
        if (child < 0)
            close(ours[i].fd);
    }
    if (child < 0)
        return false;
    exchange(ours, input != NULL ? input : &(Text){0}, outcome);
    outcome->succeeded = reap(child) == 0;
    return true;
}

void outcome_clear(Outcome *outcome) {
    text_clear(&outcome->output);
    text_clear(&outcome->messages);
}

char *outcome_first_line(const Outcome *outcome) {
    const char *output = text_string(&outcome->output);
    return copy_substring(output, strcspn(output, "\n"));
}
