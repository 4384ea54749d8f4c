#include "evaluation/instrument/gcc.h"

#include "base/util/memory.h"

#include <ctype.h>
#include <string.h>

#define HOOK "__sanitizer_cov_trace_"
#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyz_0123456789"

/* A call in the dump is like `[f.c:3:16 discrim 1] __builtin_HOOKcmp4 (_5, n_2);`. The comparison
 * is on the next line, as `[f.c:3:16] if (k_1 <= n_2)` or `[f.c:3:16] _7 = k_1 <= n_2;`. */
typedef struct {
    char *kind; /* cmp4, const_cmp4, cmpd or switch */
    char *file;
    int line;
    List arguments;
    List comparison; /* its words from the first operand on */
} Call;

static void read_place(Call *call, const char *line, const char *end) {
    const char *start = line + strspn(line, " ");
    char *place =
        copy_substring(start + (*start == '['), *start == '[' ? (size_t)(end - start - 1) : 0);
    for (int i = 0; i < 2 && strrchr(place, ':') != NULL; i++) {
        char *colon = strrchr(place, ':');
        call->line = (int)strtol(colon + 1, NULL, 10);
        *colon = '\0';
    }
    call->file = place;
}

/* Splits at blanks and drops the punctuation, but for the brackets of a name such as x_2(D). */
static void add_words(List *words, const char *text) {
    while (*text != '\0') {
        text += strspn(text, " (),;");
        size_t length = strcspn(text, " (),;");
        if (length > 0)
            list_adopt(words, copy_substring(text, length));
        text += length + (starts_with(text + length, "(D)") ? strlen("(D)") : 0);
    }
}

/* Reads the next call, and moves on. False if there is none. */
static bool read_call(Call *call, const char **dump) {
    *call = (Call){0};
    for (char *line; call->kind == NULL && (line = take_line(dump)) != NULL; free(line)) {
        const char *hook = strstr(line, "__builtin_" HOOK);
        if (hook == NULL)
            continue;
        const char *kind = hook + strlen("__builtin_" HOOK);
        call->kind = copy_substring(kind, strspn(kind, NAME_CHARACTERS));
        read_place(call, line, hook);
        add_words(&call->arguments, kind + strlen(call->kind));
    }
    const char *rest = *dump;
    char *next = take_line(&rest);
    const char *statement = next == NULL                 ? ""
                            : strrchr(next, ']') != NULL ? strrchr(next, ']') + 1
                                                         : next;
    statement += strspn(statement, " ");
    const char *operands =
        starts_with(statement, "if (") ? statement + strlen("if") : strstr(statement, " = ");
    add_words(&call->comparison, operands != NULL ? operands + strspn(operands, " =") : "");
    free(next);
    return call->kind != NULL;
}

static void call_clear(Call *call) {
    free(call->kind);
    free(call->file);
    list_clear(&call->arguments);
    list_clear(&call->comparison);
}

static bool is_number(const char *operand) {
    return isdigit((unsigned char)operand[operand[0] == '-']);
}

/* A hook takes a constant first, and unsigned integers. So an operand that has another name there
 * has been cast from a signed one. */
static void add_stub(TraceSites *sites, const Call *call) {
    const bool is_switch = strcmp(call->kind, "switch") == 0;
    const bool is_known = call->comparison.count >= 3 && call->arguments.count == 2;
    char *const *words = call->comparison.items;
    const unsigned relation =
        is_switch  ? IS_EQUAL
        : is_known ? relation_named(words[1], "< == <= > <> >= ord unord u< u== u<= u> != u>=")
                   : 0;
    /* The compiler's own test of a truth is no comparison of the source. */
    const bool is_of_truth = is_known && strcmp(call->kind, "const_cmp1") == 0 &&
                             words[0][0] == '_' && strcmp(words[2], "0") == 0 &&
                             !list_has(&call->arguments, words[0]) &&
                             (relation == IS_EQUAL || relation == ANY_ORDER - IS_EQUAL);
    const size_t site = sites_add(sites, is_of_truth ? "" : call->file, call->line, relation);
    const char size = call->kind[strlen(call->kind) - 1];
    Text *stubs = &sites->stubs;
    text_printf(stubs, "void ulpscope_site_%zu(", site);
    if (is_switch) {
        text_printf(stubs,
                    "int64_t a, const int64_t *cases) { int64_t i; for (i = 0; i < cases[0]; i++) "
                    "ulpscope_compare_signed(%zu, a, cases[2 + i]); }\n",
                    site);
    } else if (size == 'f' || size == 'd') {
        const char *type = size == 'f' ? "float" : "double";
        text_printf(stubs, "%s a, %s b) { ulpscope_compare_doubles(%zu, a, b); }\n", type, type,
                    site);
    } else {
        const int bits = 8 * (size - '0');
        const bool is_swapped =
            is_known && starts_with(call->kind, "const") && !is_number(words[0]);
        const bool is_signed =
            is_known && !list_has(&call->arguments, words[is_number(words[0]) ? 2 : 0]);
        const char *prefix = is_signed ? "" : "u";
        text_printf(
            stubs,
            "uint%d_t %s, uint%d_t %s) { ulpscope_compare_%s(%zu, (%sint%d_t)a, (%sint%d_t)b); }\n",
            bits, is_swapped ? "b" : "a", bits, is_swapped ? "a" : "b",
            is_signed ? "signed" : "unsigned", site, prefix, bits, prefix, bits);
    }
}

bool instrument_assembly(const char *assembly, const char *dump, TraceSites *sites,
                         Text *instrumented) {
    bool agrees = true;
    for (bool has_call = true; has_call && agrees;) {
        Call call;
        has_call = read_call(&call, &dump);
        const char *hook = strstr(assembly, HOOK);
        const char *kind = hook != NULL ? hook + strlen(HOOK) : "";
        const size_t length = strspn(kind, NAME_CHARACTERS);
        agrees = has_call ? length > 0 && is_one_of_bytes(kind, length, call.kind) : hook == NULL;
        if (has_call && agrees) {
            text_append_bytes(instrumented, assembly, (size_t)(hook - assembly));
            text_printf(instrumented, "ulpscope_site_%zu", sites->count);
            add_stub(sites, &call);
            assembly = kind + length;
        }
        call_clear(&call);
    }
    text_append(instrumented, assembly);
    return agrees;
}
