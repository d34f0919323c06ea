# For whoever works on a proof: compiles only what has changed, into a folder that an editor can use.
# It judges nothing. `make coq`, at the top of the repository, does that.

# Outside this folder, which goes into the wheel as it stands.
BUILD ?= ../../build/coq

# The Python whose kernels are translated.
PYTHON ?= ../../.venv/bin/python

# Every run translates afresh. A file keeps its date if its text is the same.
ifneq ($(shell $(PYTHON) -m forebear_proofs._translator $(BUILD)/translated >&2 && echo done),done)
$(error The kernels could not be translated)
endif

SOURCES := $(sort $(wildcard *.v schemes/*.v lemmas/*.v python/*.v python/lemmas/*.v))
COPIES := $(SOURCES:%=$(BUILD)/%)
TRANSLATED := $(sort $(wildcard $(BUILD)/translated/*.v))
OBJECTS := $(COPIES:.v=.vo) $(TRANSLATED:.v=.vo)

.PHONY: all
.DELETE_ON_ERROR:

all: $(OBJECTS)

$(COPIES): $(BUILD)/%.v: %.v
	@mkdir -p $(@D) && cp $< $@

$(OBJECTS): $(BUILD)/%.vo: $(BUILD)/%.v
	@echo coqc $*.v >&2 && cd $(BUILD) && coqc -q -R . Forebear $*.v

$(BUILD)/order.mk: $(COPIES) $(TRANSLATED)
	@coqdep -R $(BUILD) Forebear $^ > $@

include $(BUILD)/order.mk
