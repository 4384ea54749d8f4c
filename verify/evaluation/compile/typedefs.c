#include "evaluation/compile/typedefs.h"

/* By the compiler's own macros, so that no header is added to the user's. */
static void write_element(Text *code, const char *role, Element element) {
    if (element_is_integer(element))
        text_printf(code, "typedef __%sINT%d_TYPE__ ulpscope_%s_element;\n",
                    element.kind == ELEMENT_UNSIGNED ? "U" : "", 8 * element.size, role);
    else
        text_printf(code, "__extension__ typedef %s ulpscope_%s_element;\n", element_name(element),
                    role);
}

/* Arm's names of vectors start so. */
static const char *const stems[] = {[ELEMENT_FLOATING] = "float",
                                    [ELEMENT_FP16] = "float",
                                    [ELEMENT_BF16] = "bfloat",
                                    [ELEMENT_SIGNED] = "int",
                                    [ELEMENT_UNSIGNED] = "uint"};

static void write_scalable_vector(Text *code, const char *role, Element element) {
    text_printf(code,
                "#include <arm_sve.h>\n"
                "typedef sv%s%d_t ulpscope_%s;\n"
                "typedef %s%d_t ulpscope_%s_memory;\n",
                stems[element.kind], 8 * element.size, role, stems[element.kind], 8 * element.size,
                role);
}

/* NEON's own types matter to templates and overloads; those of x86 are the compiler's. */
static void write_vector(Text *code, const char *role, Element element, int lanes) {
    const int bytes = lanes * element.size;
    text_printf(code,
                "#if defined __ARM_NEON && %d <= 16\n"
                "#include <arm_neon.h>\n"
                "typedef %s%dx%d_t ulpscope_%s;\n"
                "#else\n__extension__ typedef ",
                bytes, stems[element.kind], 8 * element.size, lanes, role);
    if (element_is_integer(element))
        text_append(code, "long long");
    else
        text_printf(code, "ulpscope_%s_element", role);
    text_printf(code,
                " ulpscope_%s __attribute__((vector_size(%d), may_alias));\n#endif\n"
                "typedef ulpscope_%s ulpscope_%s_memory __attribute__((may_alias));\n",
                role, bytes, role, role);
}

static void write_role(Text *code, const char *role, Element element, const Signature *signature) {
    write_element(code, role, element);
    if (signature_is_scalable(signature))
        write_scalable_vector(code, role, element);
    else if (signature->lanes > 1)
        write_vector(code, role, element, signature->lanes);
    else
        text_printf(code, "typedef ulpscope_%s_element ulpscope_%s, ulpscope_%s_memory;\n", role,
                    role, role);
}

void write_typedefs(Text *code, const Signature *signature, const Numerics *numerics) {
    for (Variable variable = 0; variable < MAX_ARITY; variable++)
        write_role(code, variable_name(variable), signature_element(signature, numerics, variable),
                   signature);
    write_role(code, "result", signature->result, signature);
}
