/* Builds a `source` in Rust into a shared library, which the loader then runs. */
#ifndef ULPSCOPE_EVALUATION_COMPILE_RUST_H
#define ULPSCOPE_EVALUATION_COMPILE_RUST_H

#include "evaluation/compile/build.h"

/* The library has a void f(out, in, n) with one `in` for each argument, and a void f(void) to call
 * first. */
#define RUST_LOOP "ulpscope_loop"
#define RUST_SETUP "ulpscope_setup"

/* The library becomes the program. Call build_clear whatever the outcome. */
bool build_rust(Build *build, const Spec *spec, Error *error);

#endif
