#include "tools/init/names.h"

#include "base/util/list.h"
#include "base/util/memory.h"
#include "base/util/text.h"

#include <ctype.h>
#include <string.h>

#define POSITIVE "[FLT_MIN, FLT_MAX]"
#define MODERATE "[-10, 10]"
#define UNIT "[-1, 1]"

static const MathFunction functions[] = {
    {"sin sine", "sin(@)", "[-pi, pi]"},
    {"cos cosine", "cos(@)", "[-pi, pi]"},
    {"sincos", "sin(@)", "[-pi, pi]"},
    {"tan", "tan(@)", "[-1.5, 1.5]"},
    {"sinpi", NULL, UNIT},
    {"cospi", NULL, UNIT},
    {"tanpi", NULL, "[-0.48, 0.48]"},
    {"asin arcsin", NULL, UNIT},
    {"acos arccos", NULL, UNIT},
    {"atan arctan", NULL, MODERATE},
    {"atan2 arctan2", "atan2(y, x)", MODERATE},
    {"asinpi", NULL, UNIT},
    {"acospi", NULL, UNIT},
    {"atanpi", NULL, MODERATE},
    {"atan2pi", "atan2pi(y, x)", MODERATE},
    {"sinh", NULL, MODERATE},
    {"cosh", NULL, MODERATE},
    {"tanh", NULL, MODERATE},
    {"asinh", NULL, MODERATE},
    {"acosh", NULL, "[1, 10]"},
    {"atanh", NULL, "[-0.99, 0.99]"},
    {"exp", NULL, "[-87, 88]"},
    {"exp2 pow2", NULL, "[-126, 127]"},
    {"exp10 pow10", NULL, "[-37, 38]"},
    {"expm1", NULL, MODERATE},
    {"exp2m1", NULL, MODERATE},
    {"exp10m1", NULL, MODERATE},
    {"log ln", NULL, POSITIVE},
    {"log2", NULL, POSITIVE},
    {"log10", NULL, POSITIVE},
    {"log1p logp1", NULL, "[-0.99, 10]"},
    {"log2p1", NULL, "[-0.99, 10]"},
    {"log10p1", NULL, "[-0.99, 10]"},
    {"pow", "pow(x, y)", "[1/8, 8]"},
    {"powr", "powr(x, y)", "[1/8, 8]"},
    {"pown", "pown(x, y)", "[1/8, 8]"},
    {"sqrt", NULL, POSITIVE},
    {"rsqrt invsqrt inversesqrt recipsqrt", NULL, POSITIVE},
    {"cbrt", NULL, POSITIVE},
    {"rcp recip reciprocal", "1/x", "[2^-126, 2^126]"},
    {"hypot", "hypot(x, y)", MODERATE},
    {"erf", NULL, MODERATE},
    {"erfc", NULL, "[-9, 9]"},
    {"erfcx", NULL, "[0, 10]"},
    {"erfinv inverf inverseerf", NULL, "[-0.99, 0.99]"},
    {"lgamma", NULL, "[0.01, 100]"},
    {"tgamma", NULL, "[0.01, 35]"},
    {"digamma", NULL, "[0.01, 100]"},
    {"lambertw", NULL, "[-0.36, 100]"},
    {"j0", NULL, MODERATE},
    {"j1", NULL, MODERATE},
    {"y0", NULL, "[0.01, 10]"},
    {"y1", NULL, "[0.01, 10]"},
    {"i0", NULL, MODERATE},
    {"floor", NULL, "[-2^20, 2^20]"},
    {"ceil", NULL, "[-2^20, 2^20]"},
    {"trunc", NULL, "[-2^20, 2^20]"},
    {"round", NULL, "[-2^20, 2^20]"},
    {"rint nearbyint", NULL, "[-2^20, 2^20]"},
    {"fmod", "fmod(x, y)", "[1/8, 8]"},
    {"sigmoid logistic", NULL, MODERATE},
    {"logit", NULL, "[0.01, 0.99]"},
    {"softplus", NULL, MODERATE},
    {"silu swish", NULL, MODERATE},
    {"gelu", NULL, MODERATE},
    {"gelutanh", "gelu_tanh(x)", MODERATE},
    {"mish", NULL, MODERATE},
    {"elu", NULL, MODERATE},
    {"sinc", NULL, MODERATE},
    {"srgbtolinear srgb2linear", "srgb_to_linear(x)", "[0, 1]"},
    {"lineartosrgb linear2srgb", "linear_to_srgb(x)", "[0, 1]"}};

static const char marks[] = "fastest faster fast approx cheap quick";

bool takes_angle(const MathFunction *function) {
    return function->reference != NULL && strchr(function->reference, '@') != NULL;
}

bool takes_two(const MathFunction *function) {
    return function->reference != NULL && strchr(function->reference, ',') != NULL;
}

bool takes_y_first(const MathFunction *function) {
    return takes_two(function) && ends_with(function->reference, "(y, x)");
}

bool takes_whole_y(const MathFunction *function) {
    return strcmp(function->words, "pown") == 0;
}

bool follows_rounding_mode(const MathFunction *function) {
    return starts_with(function->words, "rint");
}

bool is_function_alone(const Reading *reading) {
    return reading->function != NULL && reading->prefix_length == 0 && !reading->has_tail &&
           !reading->is_marked && reading->type == NULL && !reading->has_width;
}

bool is_sincos(const MathFunction *function) {
    return strcmp(function->words, "sincos") == 0;
}

bool is_everyday_word(const MathFunction *function) {
    return is_one_of_bytes(function->words, strcspn(function->words, " "),
                           "log exp round floor ceil trunc y0 y1 j0 j1 i0 rcp");
}

char *reference_of(const MathFunction *function, int output, const char *angle) {
    const char *form = output == 1 ? "cos(@)" : function->reference;
    if (form == NULL)
        return format_string("%.*s(x)", (int)strcspn(function->words, " "), function->words);
    return takes_angle(function) ? format_string("%.3s(%s)", form, angle) : copy_string(form);
}

/* What follows the function in its word, or is a word of its own: f, f8, d4, f32, q15. */
static bool read_ending(Reading *reading, const char *ending) {
    static const char *const types[][2] = {{"f f32 fp32 ps", "float32"},
                                           {"f64 fp64 pd", "float64"},
                                           {"bf16", "bfloat16"},
                                           {"fp16 half", "float16"},
                                           {"q7", "q7"},
                                           {"q15", "q15"},
                                           {"q31", "q31"}};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (is_one_of(ending, types[i][0])) {
            reading->type = types[i][1];
            return true;
        }
    }
    if (is_one_of(ending, "f1 f2 f4 f8 f16 d1 d2 d4 d8")) {
        reading->type = ending[0] == 'f' ? "float32" : "float64";
        reading->lanes = (int)strtol(ending + 1, NULL, 10);
        return true;
    }
    if (is_one_of(ending, "l f32x f64x f128 q"))
        reading->obstacle = OTHER_FLOAT;
    const bool is_width = is_one_of(ending, "8 16 32 64 128 256 512");
    reading->has_width |= is_width;
    return reading->obstacle != NULL || ending[0] == '\0' || is_width ||
           strcmp(ending, "full") == 0 || is_one_of(ending, marks);
}

/* The longest name that leaves an ending. */
static bool read_stem(Reading *reading, const char *word) {
    for (size_t length = strlen(word); length > 0; length--) {
        for (const MathFunction *row = functions; row < functions + COUNT_OF(functions); row++) {
            if (is_one_of_bytes(word, length, row->words) && read_ending(reading, word + length)) {
                reading->function = row;
                return true;
            }
        }
    }
    return false;
}

/* A mark may be run together with the rest, and so may a v for vector before it: vfastexp. */
static bool read_word(Reading *reading, const char *word) {
    if (read_stem(reading, word))
        return true;
    const char *rest = word + (word[0] == 'v');
    for (size_t length = strlen(rest); length > 0; length--) {
        if (is_one_of_bytes(rest, length, marks) && read_stem(reading, rest + length)) {
            reading->is_marked = true;
            return true;
        }
    }
    return rest > word && read_stem(reading, rest);
}

enum { MOST_VECTOR_LANES = 1024, MOST_WORDS = 16, MOST_JOINED = 3 };

/* At _ and ::, and where a capital starts a word. Returns false if there are too many. */
static bool split_words(const char *name, List *words, size_t *starts) {
    for (const char *next = name; *(next += strspn(next, "_:$.")) != '\0';) {
        Text word = {0};
        if (words->count == MOST_WORDS)
            return false;
        starts[words->count] = (size_t)(next - name);
        do
            text_append_char(&word, (char)tolower((unsigned char)*next++));
        while (*next != '\0' && strchr("_:$.", *next) == NULL &&
               !(isupper((unsigned char)*next) &&
                 (!isupper((unsigned char)next[-1]) || islower((unsigned char)next[1]))));
        list_adopt(words, text_release(&word));
    }
    return true;
}

/* Returns how many words from `first` on name a function together, or 0. */
static size_t read_words_at(Reading *reading, const List *words, size_t first) {
    for (size_t count = MOST_JOINED; count > 0; count--) {
        Text joined = {0};
        for (size_t i = first; i < first + count && first + count <= words->count; i++)
            text_append(&joined, words->items[i]);
        Reading trial = *reading;
        const bool is_read = joined.length > 0 && read_word(&trial, joined.data);
        text_clear(&joined);
        /* Joined, exp and f16 would read as 16 lanes. */
        if (is_read && (count == 1 || trial.lanes == reading->lanes)) {
            *reading = trial;
            return count;
        }
    }
    return 0;
}

/* False if it means nothing here. */
static bool read_other_word(Reading *reading, const char *word) {
    if (is_one_of(word,
                  "inv inverse arc derivative deriv grad backward prime integral complex init abs "
                  "sign bits"))
        reading->obstacle = NO_MATH_NAME;
    else if (is_one_of(word, "turn turns cycles"))
        reading->angle = "2*pi*x";
    else if (is_one_of(word, "deg degree degrees"))
        reading->angle = "pi*x/180";
    else if (strcmp(word, "f16") == 0)
        reading->type = "float16";
    else if (is_one_of(word, marks))
        reading->is_marked = true;
    else
        return strlen(word) > 1 && read_ending(reading, word);
    return true;
}

static Reading read_plain_name(const char *name) {
    Reading reading = {0};
    List words = {0};
    size_t starts[MOST_WORDS] = {0};
    int function_count = split_words(name, &words, starts) ? 0 : 2;
    for (size_t i = 0; i < words.count;) {
        const size_t taken = read_words_at(&reading, &words, i);
        if (taken == 0 && !read_other_word(&reading, words.items[i]))
            reading.has_tail |= function_count > 0;
        reading.prefix_length = taken > 0 ? starts[i] : reading.prefix_length;
        function_count += taken > 0;
        i += taken > 0 ? taken : 1;
    }
    reading.is_bare = words.count == 1 && !reading.is_marked && strcmp(name, words.items[0]) == 0;
    /* That is C23's name for _Float16. Only after a prefix may it stand for 16 floats. */
    if (reading.is_bare && reading.lanes == 16)
        reading = (Reading){reading.function, .type = "float16", .is_bare = true};
    if (function_count != 1)
        reading.obstacle = NO_MATH_NAME;
    /* The custom of SSE: exp_ps takes 128 bits, and exp256_ps 256. */
    if (ends_with(name, "_ps") || ends_with(name, "_pd"))
        reading.lanes = (strstr(name, "512") != NULL   ? 16
                         : strstr(name, "256") != NULL ? 8
                                                       : 4) /
                        (ends_with(name, "_pd") ? 2 : 1);
    list_clear(&words);
    return reading;
}

/* Returns the bytes of the registers that a letter of the vector ABI stands for. */
static int register_bytes(char letter) {
    return letter == 'e' ? 64 : letter == 'c' || letter == 'd' ? 32 : 16;
}

/* The vector ABI of gcc and glibc: _ZGV, a letter for the processor, N or M for a mask, the lanes
 * or an x for those of SVE, and a v for each vector. */
static Reading read_vector_name(const char *name) {
    char *parameters;
    const long lanes = strtol(name + strlen("_ZGVdN"), &parameters, 10);
    const char *scalar = strchr(parameters, '_');
    Reading reading = read_plain_name(scalar != NULL ? scalar + 1 : "");
    reading.is_scalable = starts_with(name, "_ZGVsMx");
    parameters += reading.is_scalable;
    reading.lanes = lanes <= MOST_VECTOR_LANES ? (int)lanes : MOST_VECTOR_LANES;
    if (reading.obstacle != NULL)
        return reading;
    const int size = reading.type == NULL || strcmp(reading.type, "float64") == 0 ? 8
                     : strcmp(reading.type, "float32") == 0                       ? 4
                                                                                  : 2;
    if (!(starts_with(parameters, "v_") || starts_with(parameters, "vv_")) ||
        (!reading.is_scalable && (name[strlen("_ZGVd")] != 'N' || lanes < 2)))
        reading.obstacle = "a vector form with a mask or with pointers";
    else if (reading.lanes * size > register_bytes(name[strlen("_ZGV")]))
        reading.obstacle = "a vector form that takes its lanes in several registers";
    return reading;
}

Reading read_name(const char *name) {
    Reading reading = starts_with(name, "_ZGV") && strlen(name) > strlen("_ZGVdN")
                          ? read_vector_name(name)
                          : read_plain_name(name);
    reading.function = reading.obstacle == NULL ? reading.function : NULL;
    return reading;
}
