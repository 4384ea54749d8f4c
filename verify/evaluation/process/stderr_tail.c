#include "evaluation/process/stderr_tail.h"

#include "base/util/list.h"
#include "base/util/memory.h"

#include <poll.h>
#include <string.h>
#include <unistd.h>

enum { MOST_LINES = 3, MESSAGE_BYTES = 32768 };

bool take_messages(int *descriptor, Text *messages) {
    char block[MESSAGE_BYTES];
    struct pollfd stream = {.fd = *descriptor, .events = POLLIN};
    if (poll(&stream, 1, 0) <= 0)
        return false;
    const ssize_t length = read(stream.fd, block, sizeof block);
    if (length <= 0) {
        close(stream.fd);
        *descriptor = -1;
        return false;
    }
    if (messages->length > (size_t)2 * MESSAGE_BYTES) {
        memmove(messages->data, messages->data + messages->length - MESSAGE_BYTES, MESSAGE_BYTES);
        messages->length = MESSAGE_BYTES;
    }
    for (ssize_t i = 0; i < length; i++)
        block[i] = (char)(block[i] != '\0' ? block[i] : ' ');
    text_append_bytes(messages, block, (size_t)length);
    return true;
}

void take_last_messages(int *descriptor, Text *messages) {
    enum { MOST_BLOCKS_WAITING = 64 };
    for (int i = 0; i < MOST_BLOCKS_WAITING && take_messages(descriptor, messages);)
        i++;
}

/* These are from C, C++ and Rust, which may go on with a backtrace. */
static bool starts_complaint(const char *line) {
    return strstr(line, "Assertion") != NULL || starts_with(line, "terminate called") ||
           strstr(line, "' panicked at") != NULL || strstr(line, ") panicked at") != NULL;
}

void append_stderr_tail(Text *lines, const char *messages, const char *program) {
    char *copy = copy_string(messages);
    List all = {0};
    for (char *rest = copy; rest != NULL;) {
        const char *line = strsep(&rest, "\n");
        if (line[0] != '\0')
            list_add(&all, line);
    }
    size_t first = 0;
    while (first + MOST_LINES < all.count && !starts_complaint(all.items[first]))
        first++;
    char *name =
        format_string("%s: ", strrchr(program, '/') != NULL ? strrchr(program, '/') + 1 : program);
    for (size_t i = first; i < all.count && i < first + MOST_LINES; i++)
        text_printf(lines, "%s\n",
                    all.items[i] + (starts_with(all.items[i], name) ? strlen(name) : 0));
    free(name);
    list_clear(&all);
    free(copy);
}
