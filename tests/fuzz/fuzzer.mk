# Read after the Makefile, by tools/fuzz.
$(BUILD)/fuzzer: $(BUILD)/tests/fuzz/main.o $(BUILD)/libibspec.a
	@$(LINK) -fsanitize=fuzzer $^ $(DEP_LIBS) -o $@
