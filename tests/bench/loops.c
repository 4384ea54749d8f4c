#include "approx/cheap_sin.h"
#include "evaluation/kernel/wide/vector.h"
#include "tests/bench/bench.h"

static void polynomial(uint32_t first_bits, float *results) {
    Words bits = first_bits + (Words)lane_numbers();
    for (size_t done = 0; done < RUN_SIZE; done += FLOAT_LANES, bits += FLOAT_LANES) {
        const Floats x = (Floats)bits;
        const Floats s = x * x;
        store_floats(results + done, x * (0.9996436199979504F +
                                          s * (-0.1655633385816708F + 0.007471551686678179F * s)));
    }
}

static void call_on_array(void (*function)(void), float *out, const float *in, size_t count) {
    for (size_t done = 0; done < count; done += FLOAT_LANES)
        store_floats(out + done, ((Floats(*)(Floats))function)(load_floats(in + done)));
}

const Loops WIDE(loops) = {QUOTE(VECTOR_PATH), FLOAT_LANES, polynomial, cheap_sinf_array,
                           call_on_array};
