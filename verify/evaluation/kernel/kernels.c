#include "evaluation/kernel/kernels.h"

extern const Kernels table_avx512, table_avx2, table_portable;

const Kernels *kernels_at(size_t index) {
    const Kernels *usable[4] = {NULL};
    size_t count = 0;
#ifdef __x86_64__
    const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (has_avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw"))
        usable[count++] = &table_avx512;
    if (has_avx2)
        usable[count++] = &table_avx2;
#endif
    usable[count++] = &table_portable;
    return index < count ? usable[index] : NULL;
}

const Kernels *kernels_named(const char *name) {
    size_t index = 0;
    while (kernels_at(index) != NULL && strcmp(kernels_at(index)->name, name) != 0)
        index++;
    return kernels_at(index);
}
