/* What is read from the system, on stand-ins for its files. */
#include "tests/support/support.h"

#include "base/system/file.h"
#include "base/system/platform.h"
#include "base/system/scratch.h"

static void put_file(const char *root, const char *name, const char *contents) {
    char *path = path_join(root, name);
    char *folder = path_folder(path);
    Text text = {0};
    text_append(&text, contents);
    Error error;
    CHECK(folder_create(folder, &error) && file_write(path, &text, &error), "%s", error.message);
    text_clear(&text);
    free(folder);
    free(path);
}

TEST(a_cpu_quota_limits_the_threads) {
#ifndef __linux__
    skip();
#endif
    static const struct {
        int quota;
        const char *groups;
        const char *files[2][2];
    } cases[] = {
        {0, "0::/\n", {{"cpu.max", "max 100000\n"}}},
        {2, "0::/\n", {{"cpu.max", "200000 100000\n"}}},
        {2, "0::/\n", {{"cpu.max", "150000 100000\n"}}},
        {1, "0::/\n", {{"cpu.max", "5000 100000\n"}}},
        {3, "0::/a/b\n", {{"a/cpu.max", "30000 10000\n"}, {"a/b/cpu.max", "max 100000\n"}}},
        {4, "0::/a/b\n", {{"a/cpu.max", "900 100\n"}, {"a/b/cpu.max", "400 100\n"}}},
        {0, "0::/a\n", {{"other/cpu.max", "100 100\n"}}},
        /* Version 1, in a container that sees its own group as the top. */
        {5,
         "5:memory:/docker/1\n4:cpu,cpuacct:/docker/1\n",
         {{"cpu,cpuacct/cpu.cfs_quota_us", "500\n"}, {"cpu,cpuacct/cpu.cfs_period_us", "100\n"}}},
        {0, "1:cpu:/\n", {{"cpu/cpu.cfs_quota_us", "-1\n"}, {"cpu/cpu.cfs_period_us", "100\n"}}}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        char *root = scratch_create(&error);
        CHECK(root != NULL, "%s", error.message);
        put_file(root, "proc/self/cgroup", cases[i].groups);
        char *mount = path_join(root, "sys/fs/cgroup");
        for (size_t file = 0; file < 2 && cases[i].files[file][0] != NULL; file++)
            put_file(mount, cases[i].files[file][0], cases[i].files[file][1]);
        CHECK(platform_processor_quota(root) == cases[i].quota, "case %zu: %d", i,
              platform_processor_quota(root));
        free(mount);
        scratch_remove(root);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_cpu_quota_limits_the_threads)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
