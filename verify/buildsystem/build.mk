# Builds the program. CC, CPPFLAGS, CFLAGS, LDFLAGS and LDLIBS are the user's.

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
PROJECT_FLAGS := -std=c11 -D_DEFAULT_SOURCE -Iverify -pthread
IS_X86 := $(findstring x86_64,$(shell $(CC) -dumpmachine 2>/dev/null))

# These come after the user's flags, none of which may change a result.
EXACT_FLAGS := -fno-fast-math -fno-unsafe-math-optimizations -ffp-contract=off -fno-math-errno \
    $(if $(IS_X86),-mfpmath=sse)
USER_FLAGS = $(filter-out -ffast-math -ffp-contract=% -ffp-model=% -fsingle-precision-constant,\
    $(patsubst -Ofast,-O3,$(CFLAGS)))
COMPILE = $(CC) $(PROJECT_FLAGS) $(WARNINGS) $(WERROR) $(CPPFLAGS) $(USER_FLAGS) $(EXACT_FLAGS) -MMD -MP

VECTOR_PATHS := portable $(if $(IS_X86),avx2 avx512)
portable_FLAGS := -DVECTOR_BYTES=16
avx2_FLAGS := -DVECTOR_BYTES=32 -mavx2 -mfma
avx512_FLAGS := -DVECTOR_BYTES=64 -mavx512f -mavx512dq -mavx512vl -mavx512bw -mfma -mprefer-vector-width=512
KERNEL_FLAGS ?= -O3

HARNESS := verify/evaluation/harness
SOURCES := $(filter-out $(HARNESS)/%,$(sort $(wildcard verify/*/*.c verify/*/*/*.c)))
WIDE_SOURCES := $(sort $(wildcard verify/evaluation/kernel/wide/*.c))
wide_objects = $(foreach path,$(VECTOR_PATHS),$(patsubst %.c,$(BUILD)/%.$(path).o,$(1)))
MAIN_OBJECT := $(BUILD)/verify/ui/main.o
EMBEDDED_OBJECTS := $(patsubst %,$(BUILD)/embedded/%.o,harness loader python_adapter node_adapter)
OBJECTS := $(filter-out $(MAIN_OBJECT),$(SOURCES:%.c=$(BUILD)/%.o)) $(call wide_objects,$(WIDE_SOURCES)) \
    $(EMBEDDED_OBJECTS)

# The link flags, which differ between Arb 2 and FLINT 3, and the commands they were found with.
# The file changes only when they do, and then everything is built again.
CONFIGURATION := $(BUILD)/configuration
LIBRARIES = $(shell head -n 1 $(CONFIGURATION)) $(LDLIBS)
LINK = $(CC) -pthread $(USER_FLAGS) $(filter-out -ffast-math -Ofast,$(LDFLAGS)) $(EXACT_FLAGS)

$(CONFIGURATION): FORCE
	@mkdir -p $(@D)
	@sh verify/buildsystem/configure.sh $@ $(call quote,$(COMPILE) $(KERNEL_FLAGS)) $(CC) $(CPPFLAGS) $(LDFLAGS)

.PHONY: FORCE
FORCE:

# V=1 shows the commands.
ECHO = $(if $(V),,@echo '  $(1) $@';)

$(BUILD)/%.o: %.c $(CONFIGURATION)
	@mkdir -p $(@D)
	$(call ECHO,CC) $(COMPILE) -c $< -o $@

define WIDE_RULE
$$(BUILD)/%.$(1).o: %.c $$(CONFIGURATION)
	@mkdir -p $$(@D)
	$$(call ECHO,CC) $$(COMPILE) $$(KERNEL_FLAGS) -DVECTOR_PATH=$(1) $$($(1)_FLAGS) -c $$< -o $$@
endef
$(foreach path,$(VECTOR_PATHS),$(eval $(call WIDE_RULE,$(path))))

$(BUILD)/embedded/harness: $(HARNESS)/mailbox.h $(HARNESS)/control.h $(HARNESS)/bare.h $(HARNESS)/system.h \
    $(HARNESS)/guard.h $(HARNESS)/status.h $(HARNESS)/single.h $(HARNESS)/server.h $(HARNESS)/trace.h $(HARNESS)/linked.c
	@mkdir -p $(@D)
	$(call ECHO,GEN) sed '/^#include "/d' $^ > $@

# Without CFLAGS: a sanitizer's or a profiler's runtime would come before the user's library.
$(BUILD)/embedded/loader: $(wildcard $(HARNESS)/*) verify/definition/signature.h verify/definition/element.h $(CONFIGURATION)
	@mkdir -p $(@D)
	$(call ECHO,LD) $(CC) $(PROJECT_FLAGS) $(WARNINGS) $(WERROR) $(CPPFLAGS) -O2 $(HARNESS)/loader.c \
	    $(filter-out -fsanitize% -no-pie -ffast-math -Ofast --coverage -pg,$(LDFLAGS)) -ldl -lm -o $@

$(BUILD)/embedded/python_adapter: verify/evaluation/adapters/serve.py
$(BUILD)/embedded/node_adapter: verify/evaluation/adapters/serve.cjs
$(BUILD)/embedded/python_adapter $(BUILD)/embedded/node_adapter:
	@mkdir -p $(@D)
	$(call ECHO,GEN) cp $< $@

$(EMBEDDED_OBJECTS): %.o: % verify/buildsystem/embed.sh $(CONFIGURATION)
	$(call ECHO,CC) sh verify/buildsystem/embed.sh embedded_$(*F) < $< > $*.c && $(COMPILE) -c $*.c -o $@

$(PROGRAM): $(MAIN_OBJECT) $(OBJECTS)
	$(call ECHO,LD) $(LINK) $^ $(LIBRARIES) -o $@

-include $(MAIN_OBJECT:.o=.d) $(OBJECTS:.o=.d)
