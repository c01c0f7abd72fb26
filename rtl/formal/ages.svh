// Clocks since a signal last changed, as the pins show it. It stops counting at its maximum.
`define AGE(name, changed) \
  reg [11:0] name``_before = 12'hFFF; \
  wire [11:0] name = (changed) ? 12'd0 : name``_before; \
  always @(posedge clk_i) name``_before <= &name ? name : name + 12'd1;

// From the limit in nanoseconds, and not through the core's own rounding.
`define LASTED(age, ns) (64'd1_000_000_000 * (age) >= 64'd1 * (ns) * CLOCK_HZ)

// Reset comes once, on the first clock. The host and the other side of the bus are free.
reg f_running = 1'b0, f_has_past = 1'b0;
always @(posedge clk_i) {f_running, f_has_past} <= {1'b1, f_running};
always @* assume (rst_ni == f_running);
