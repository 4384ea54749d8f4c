/* The bytes of a program or a library, in which its constants lie. */
#ifndef ULPSCOPE_BASE_SYSTEM_SECTIONS_H
#define ULPSCOPE_BASE_SYSTEM_SECTIONS_H

#include "base/util/text.h"

/* `Sections sections = {0}` is empty. Each section starts at a multiple of 8 bytes. */
typedef struct {
    Text data;
    Text code;
} Sections;

/* All of a file counts as data unless it is in ELF, with 64 bits and this machine's byte order. */
void sections_add(Sections *sections, const Text *file);
void sections_add_file(Sections *sections, const char *path);
void sections_clear(Sections *sections);

#endif
