// A PCF8574 expander between I2C and the parallel bus. Its pins move on the acknowledge clock.
#pragma once

#include "bus/i2c.h"
#include "bus/parallel.h"

typedef struct {
  Parallel *bus;
  PinMap map;
  uint8_t port;
  Time changed_at;
} Backpack;

I2cTarget backpack_init(Backpack *backpack, Parallel *bus);
bool backpack_backlight(const Backpack *backpack);
