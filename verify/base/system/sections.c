#include "base/system/sections.h"

#include "base/system/file.h"

#include <stdint.h>
#include <string.h>

/* The fields are those of the System V ABI. */
typedef struct {
    char identity[16];
    uint16_t type, machine;
    uint32_t version;
    uint64_t entry, segments, sections;
    uint32_t flags;
    uint16_t size, segment_size, segment_count, section_size, section_count, names;
} FileHeader;

typedef struct {
    uint32_t name, type;
    uint64_t flags, address, offset, size;
    uint32_t link, info;
    uint64_t alignment, entry_size;
} SectionHeader;

enum { HAS_PROGRAM_BITS = 1, IS_LOADED = 2, IS_EXECUTABLE = 4, WORD = 8 };

static void add_bytes(Text *text, const char *bytes, size_t length) {
    text_append_bytes(text, bytes, length);
    while (text->length % WORD != 0)
        text_append_bytes(text, "", 1);
}

static bool is_inside(const Text *file, uint64_t offset, uint64_t size) {
    return offset <= file->length && size <= file->length - offset;
}

void sections_add(Sections *sections, const Text *file) {
    FileHeader header = {0};
    memcpy(&header, text_string(file), is_inside(file, 0, sizeof header) ? sizeof header : 0);
    if (memcmp(header.identity, "\177ELF\2", strlen("\177ELF\2")) != 0 ||
        header.section_size != sizeof(SectionHeader) || header.section_count == 0 ||
        !is_inside(file, header.sections, header.section_count * sizeof(SectionHeader))) {
        add_bytes(&sections->data, text_string(file), file->length);
        return;
    }
    for (size_t i = 0; i < header.section_count; i++) {
        SectionHeader section;
        memcpy(&section, file->data + header.sections + i * sizeof section, sizeof section);
        if (section.type == HAS_PROGRAM_BITS && (section.flags & IS_LOADED) != 0 &&
            is_inside(file, section.offset, section.size))
            add_bytes((section.flags & IS_EXECUTABLE) != 0 ? &sections->code : &sections->data,
                      file->data + section.offset, (size_t)section.size);
    }
}

void sections_add_file(Sections *sections, const char *path) {
    enum { MOST_BYTES = 1 << 30 };
    Text file = {0};
    if (file_read(path, MOST_BYTES, &file, &(Error){0}))
        sections_add(sections, &file);
    text_clear(&file);
}

void sections_clear(Sections *sections) {
    text_clear(&sections->data);
    text_clear(&sections->code);
}
