// Vivado's clocking wizard. Projects are often kept with only the core's settings (.xci), which are
// XML up to Vivado 2022.1 and JSON since. They give the same MMCM that Vivado would write.
#include <jansson.h>

#include "base/strings.h"
#include "project/reading.h"
#include "base/xml.h"

enum { MOST_OUTPUTS = 7 };

typedef struct {
  Arena *arena;
  Strings pairs;  // name, value, name, value
  bool is_odd;    // a value is missing, or is no plain name or number
} Settings;

static void read_json(Settings *settings, const char *text) {
  json_t *root = json_loads(text, 0, NULL), *values;
  json_t *all = json_object_get(json_object_get(json_object_get(root, "ip_inst"), "parameters"),
                                "component_parameters");
  const char *name;
  json_object_foreach(all, name, values) {
    const char *value = json_string_value(json_object_get(json_array_get(values, 0), "value"));
    if (value) STRINGS_ADD(settings->arena, &settings->pairs, name, value);
  }
  json_decref(root);
}

static void read_xml(Settings *settings, const char *path, const char *text) {
  static const char PREFIX[] = "PARAM_VALUE.";
  const Element *root = xml_read(settings->arena, path, text, "spirit:design", &(Error){0});
  if (!root) return;
  XML_EACH(element, root, "spirit:configurableElementValue") {
    const char *name = xml_attribute(element, "referenceId");
    if (starts_with(name, PREFIX))
      STRINGS_ADD(settings->arena, &settings->pairs, name + strlen(PREFIX), element->text);
  }
}

static const char *lookup(const Settings *settings, const char *name) {
  for (size_t i = 0; i < settings->pairs.count; i += 2) {
    if (equal(settings->pairs.items[i], name)) return settings->pairs.items[i + 1];
  }
  return "";
}

static bool is_on(const Settings *settings, const char *name) {
  return equal(lookup(settings, name), "true");
}

// It goes into Verilog, so it must not be code.
static const char *word(Settings *settings, const char *name) {
  const char *value = lookup(settings, name);
  size_t plain = strspn(value, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-");
  settings->is_odd |= !plain || value[plain];
  return value;
}

typedef struct {
  Strings ports, parameters, connections, buffers;
} Wrapper;

static void add_output(Settings *settings, int index, Wrapper *wrapper) {
  Arena *arena = settings->arena;
  const char *port = word(settings, arena_print(arena, "CLK_OUT%d_PORT", index + 1));
  const char *const names[] = {index ? "DIVIDE" : "DIVIDE_F", "PHASE", "DUTY_CYCLE"};
  for (size_t i = 0; i < COUNT(names); i++) {
    const char *name = arena_print(arena, "CLKOUT%d_%s", index, names[i]);
    strings_add(
        arena, &wrapper->parameters,
        arena_print(arena, ".%s(%s)", name, word(settings, arena_print(arena, "MMCM_%s", name))));
  }
  bool is_gated =
      strstr(lookup(settings, arena_print(arena, "CLKOUT%d_DRIVES", index + 1)), "CE") &&
      !is_on(settings, "USE_SAFE_CLOCK_STARTUP");
  strings_add(arena, &wrapper->ports, arena_print(arena, "output %s", port));
  strings_add(arena, &wrapper->connections,
              arena_print(arena, ".CLKOUT%d(%s%s)", index, port, is_gated ? "_ungated" : ""));
  if (!is_gated) return;
  strings_add(arena, &wrapper->ports, arena_print(arena, "input %s_ce", port));
  strings_add(
      arena, &wrapper->buffers,
      arena_print(arena, "wire %s_ungated; BUFGCE gate%d (.I(%s_ungated), .CE(%s_ce), .O(%s));",
                  port, index, port, port, port));
}

static void add_controls(Settings *settings, Wrapper *wrapper) {
  Arena *arena = settings->arena;
  const char *reset = "1'b0", *input = word(settings, "PRIMARY_PORT");
  if (is_on(settings, "USE_RESET")) {
    reset = word(settings, "RESET_PORT");
    strings_add(arena, &wrapper->ports, arena_print(arena, "input %s", reset));
    if (equal(lookup(settings, "RESET_TYPE"), "ACTIVE_LOW"))
      reset = arena_print(arena, "!%s", reset);
  }
  if (is_on(settings, "USE_LOCKED")) {
    strings_add(arena, &wrapper->ports,
                arena_print(arena, "output %s", word(settings, "LOCKED_PORT")));
    strings_add(arena, &wrapper->connections,
                arena_print(arena, ".LOCKED(%s)", word(settings, "LOCKED_PORT")));
  }
  bool is_differential = starts_with(lookup(settings, "PRIM_SOURCE"), "Differential");
  strings_add(arena, &wrapper->ports,
              is_differential ? arena_print(arena, "input %s_p, input %s_n", input, input)
                              : arena_print(arena, "input %s", input));
  if (is_differential)
    strings_add(arena, &wrapper->buffers,
                arena_print(arena, "wire %s; IBUFDS pad (.I(%s_p), .IB(%s_n), .O(%s));", input,
                            input, input, input));
  strings_add(
      arena, &wrapper->connections,
      arena_print(arena,
                  ".CLKIN1(%s), .RST(%s), .PWRDWN(1'b0), .CLKFBOUT(feedback), .CLKFBIN(feedback)",
                  input, reset));
}

const char *clock_wizard_verilog(Arena *arena, const char *path, const char *text) {
  static const char *const UNMODELLED[] = {"USE_DYN_RECONFIG",     "USE_DYN_PHASE_SHIFT",
                                           "USE_INCLK_SWITCHOVER", "USE_SPREAD_SPECTRUM",
                                           "USE_POWER_DOWN",       "MMCM_CLKOUT4_CASCADE"};
  static const char *const RATIOS[] = {"DIVCLK_DIVIDE", "CLKFBOUT_MULT_F", "CLKIN1_PERIOD"};
  Settings settings = {.arena = arena};
  Wrapper wrapper = {0};
  if (!strstr(text, "clk_wiz")) return NULL;
  read_json(&settings, text);
  if (!settings.pairs.count) read_xml(&settings, path, text);
  for (size_t i = 0; i < COUNT(UNMODELLED); i++) settings.is_odd |= is_on(&settings, UNMODELLED[i]);
  for (size_t i = 0; i < COUNT(RATIOS); i++)
    strings_add(arena, &wrapper.parameters,
                arena_print(arena, ".%s(%s)", RATIOS[i],
                            word(&settings, arena_print(arena, "MMCM_%s", RATIOS[i]))));
  for (int index = 0; index < MOST_OUTPUTS; index++) {
    if (index == 0 || is_on(&settings, arena_print(arena, "CLKOUT%d_USED", index + 1)))
      add_output(&settings, index, &wrapper);
  }
  add_controls(&settings, &wrapper);
  const char *verilog = arena_print(
      arena, "module %s (%s); wire feedback; %s MMCME2_BASE #(%s) mmcm (%s); endmodule\n",
      word(&settings, "Component_Name"), strings_join(arena, &wrapper.ports, ", "),
      strings_join(arena, &wrapper.buffers, " "), strings_join(arena, &wrapper.parameters, ", "),
      strings_join(arena, &wrapper.connections, ", "));
  return settings.is_odd ? NULL : verilog;
}
