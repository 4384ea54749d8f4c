/* The comment above an emitted function: what has been verified, and what that takes. */
#ifndef ULPSCOPE_TOOLS_EMIT_COMMENT_H
#define ULPSCOPE_TOOLS_EMIT_COMMENT_H

#include "result/result.h"
#include "tools/emit/dialect.h"

void write_comment(Text *text, const Result *result, Language language);

#endif
