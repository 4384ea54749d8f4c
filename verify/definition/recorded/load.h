/* Reads the file that the key `results` names. */
#ifndef ULPSCOPE_DEFINITION_RECORDED_LOAD_H
#define ULPSCOPE_DEFINITION_RECORDED_LOAD_H

#include "definition/recorded/recording.h"
#include "definition/spec.h"

/* `reading` gets which columns were read, and how. Call recording_clear whatever the outcome. */
bool recording_load(Recording *recording, const Spec *spec, const char *path, Text *reading,
                    Text *warnings, Error *error);

#endif
