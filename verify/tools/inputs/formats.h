/* Writes a list of inputs, with the arguments of each in the order of the call. */
#ifndef ULPSCOPE_TOOLS_INPUTS_FORMATS_H
#define ULPSCOPE_TOOLS_INPUTS_FORMATS_H

#include "base/number/places.h"
#include "base/util/text.h"

typedef void InputWriter(Text *text, const Numerics *numerics, const Places *places);

/* Writes the text that the key `inputs` reads. */
InputWriter write_input_list;

/* Goes by the ending: .txt, .csv, .npy or .h. NULL for any other. */
InputWriter *input_writer_for(const char *path);

#endif
