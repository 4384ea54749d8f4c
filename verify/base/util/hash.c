#include "base/util/hash.h"

#include <stdio.h>

uint64_t hash_file(const char *path) {
    FILE *file = fopen(path, "rb");
    if (file == NULL)
        return 0;
    uint64_t hash = 1;
    char block[16384];
    for (size_t length; (length = fread(block, 1, sizeof block, file)) > 0;)
        hash = hash_bytes(hash, block, length);
    fclose(file);
    return hash;
}
