#if defined __linux__ && !defined ULPSCOPE_POSIX
#define FOR_LINUX
#define _GNU_SOURCE /* NOLINT: the C library's own switch */
#endif

#include "base/system/platform.h"

#include "base/system/file.h"
#include "base/util/hash.h"
#include "base/util/memory.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static int processors_online(void) {
    const long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (int)count : 1;
}

#ifdef FOR_LINUX

#include <sched.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>

/* Empty if it cannot be read. The caller frees it. */
static char *read_system_file(const char *folder, const char *name) {
    enum { MOST_BYTES = 1 << 22 };
    char *path = format_string("%s/%s", folder, name);
    Text contents = {0};
    Error ignored;
    file_read(path, MOST_BYTES, &contents, &ignored);
    free(path);
    return text_release(&contents);
}

/* Version 2 of cgroups has "quota period" in one file, and version 1 has a file for each. */
static int quota_of_group(const char *folder) {
    char *parts[] = {read_system_file(folder, "cpu.max"),
                     read_system_file(folder, "cpu.cfs_quota_us"),
                     read_system_file(folder, "cpu.cfs_period_us")};
    char *both = format_string("%s %s %s", parts[0], parts[1], parts[2]);
    char *rest;
    const long quota = strtol(both, &rest, 10);
    const long period = strtol(rest, NULL, 10);
    free(both);
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        free(parts[i]);
    return quota > 0 && period > 0 && quota / period < CPU_SETSIZE ? (int)((quota - 1) / period) + 1
                                                                   : 0;
}

/* The quota of each group above binds too. A container may see only the last few of them. */
static int lower_to_quotas(int least, const char *mount, char *group) {
    for (char *slash = group + strlen(group); slash != NULL; slash = strrchr(group, '/')) {
        *slash = '\0';
        char *folder = format_string("%s%s", mount, group);
        const int quota = quota_of_group(folder);
        least = quota > 0 && (least == 0 || quota < least) ? quota : least;
        free(folder);
    }
    return least;
}

int platform_processor_quota(const char *root) {
    char *groups = read_system_file(root, "proc/self/cgroup");
    int least = 0;
    for (char *rest = groups; rest != NULL;) {
        /* number:controllers:group, with no controllers in version 2. */
        char *group = strsep(&rest, "\n");
        strsep(&group, ":");
        const char *controllers = strsep(&group, ":");
        if (group == NULL)
            continue;
        char *mount = format_string("%s/sys/fs/cgroup/%s", root, controllers);
        least = lower_to_quotas(least, mount, group);
        free(mount);
    }
    free(groups);
    return least;
}

int platform_processor_count(void) {
    cpu_set_t allowed;
    const int count = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed)
                                                                          : processors_online();
    const int quota = platform_processor_quota("");
    return quota > 0 && quota < count ? quota : count;
}

void platform_bring_near(pid_t process, int *processor) {
    const int ours = sched_getcpu();
    if (ours == *processor || ours < 0)
        return;
    cpu_set_t only;
    CPU_ZERO(&only);
    CPU_SET((size_t)ours, &only);
    sched_setaffinity(process, sizeof only, &only);
    *processor = ours;
}

void platform_end_with_parent(void) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
}

void platform_widen_pipe(int descriptor) {
    fcntl(descriptor, F_SETPIPE_SZ, 1 << 20);
}

/* A sandbox may forbid vmsplice. */
ssize_t platform_write_to_pipe(int descriptor, const struct iovec *parts, int count) {
    const ssize_t length = vmsplice(descriptor, parts, (size_t)count, SPLICE_F_NONBLOCK);
    return length >= 0 || errno == EAGAIN ? length : writev(descriptor, parts, count);
}

size_t platform_unread_bytes(int descriptor) {
    int count = 0;
    return ioctl(descriptor, FIONREAD, &count) == 0 ? (size_t)count : 0;
}

int platform_memory_file(void) {
    return memfd_create("ulpscope", MFD_CLOEXEC);
}

char *platform_program_path(int memory_file) {
    char *path = format_string("/proc/self/fd/%d", memory_file);
    if (access(path, X_OK) == 0)
        return path;
    free(path);
    return NULL;
}

uint64_t platform_identity(void) {
    static const char *const traits[] = {"vendor_id", "model", "flags", "Features", "CPU part"};
    uint64_t identity = hash_file("/proc/self/exe");
    char *processors = read_system_file("/proc", "cpuinfo");
    /* An empty line ends the first processor. */
    for (char *rest = processors; identity != 0 && rest != NULL && *rest != '\n';) {
        const char *line = strsep(&rest, "\n");
        for (size_t i = 0; i < COUNT_OF(traits); i++)
            if (starts_with(line, traits[i]))
                identity = hash_bytes(identity, line, strlen(line));
    }
    free(processors);
    return identity;
}

bool platform_loaded_files(pid_t process, List *paths) {
    char *folder = format_string("/proc/%ld", (long)process);
    char *mappings = read_system_file(folder, "maps");
    const bool are_known = mappings[0] != '\0';
    for (char *rest = mappings; rest != NULL;) {
        const char *line = strsep(&rest, "\n");
        const char *path = strchr(line, '/');
        if (path != NULL && !starts_with(path, "/memfd:"))
            list_add_once(paths, path);
    }
    free(mappings);
    free(folder);
    return are_known;
}

int platform_library_flags(void) {
#ifdef RTLD_DEEPBIND
    return RTLD_NOW | RTLD_DEEPBIND;
#else
    return -1;
#endif
}

const char *platform_compile_options(void) {
    return "-ffunction-sections -fdata-sections";
}

const char *platform_link_options(void) {
    return "-Dmain=__wrap_main -Wl,--wrap=main -Wl,--gc-sections";
}

#else

int platform_processor_count(void) {
    return processors_online();
}

int platform_processor_quota(const char *root) {
    (void)root;
    return 0;
}

void platform_bring_near(pid_t process, int *processor) {
    (void)process;
    *processor = -1;
}

void platform_end_with_parent(void) {
}

void platform_widen_pipe(int descriptor) {
    (void)descriptor;
}

ssize_t platform_write_to_pipe(int descriptor, const struct iovec *parts, int count) {
    return writev(descriptor, parts, count);
}

size_t platform_unread_bytes(int descriptor) {
    (void)descriptor;
    return 0;
}

int platform_memory_file(void) {
    static atomic_uint serial;
    char name[32];
    snprintf(name, sizeof name, "/ulpscope-%ld-%x", (long)getpid(), serial++);
    shm_unlink(name);
    const int descriptor = shm_open(name, O_RDWR | O_CREAT | O_EXCL, 0600);
    if (descriptor >= 0)
        shm_unlink(name);
    return descriptor;
}

char *platform_program_path(int memory_file) {
    (void)memory_file;
    return NULL;
}

uint64_t platform_identity(void) {
    return 0;
}

bool platform_loaded_files(pid_t process, List *paths) {
    (void)process;
    (void)paths;
    return false;
}

/* A Mach-O library records which library each of its symbols comes from. */
int platform_library_flags(void) {
#ifdef __APPLE__
    return RTLD_NOW;
#else
    return -1;
#endif
}

const char *platform_compile_options(void) {
    return "-Dmain=ulpscope_unused_main";
}

const char *platform_link_options(void) {
    return "-DULPSCOPE_POSIX";
}

#endif

bool platform_trace_symbol(List *command, const char *symbol) {
#ifdef __ELF__
    list_add(command, "-Xlinker");
    list_adopt(command, format_string("--trace-symbol=%s", symbol));
    return true;
#else
    (void)command;
    (void)symbol;
    return false;
#endif
}

void platform_add_library_folder(List *command, const char *folder) {
    list_add_split(command, "-Xlinker -rpath -Xlinker");
    list_add(command, folder);
#ifdef __ELF__
    /* A cross linker, as conda's is too, looks only here for what a library itself needs. */
    list_add_split(command, "-Xlinker -rpath-link -Xlinker");
    list_add(command, folder);
#endif
}
