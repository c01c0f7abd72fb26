// Properties of i2c_master, proved by induction with `make formal`.
`include "formal/ages.svh"

// A target may pull SDA low at any time, and hold SCL low once it has fallen. One that holds SCL
// past STRETCH_NS ends the transfer with an error, after which no timing is promised.
reg f_scl, f_pulled;
always @(posedge clk_i) {f_scl, f_pulled} <= {scl_i, sda_oe_o};
always @* begin
  if (f_running && sda_oe_o) assume (!sda_i);
  if (f_running && scl_oe_o) assume (!scl_i);
  else if (!f_running || f_scl) assume (scl_i);
  if (f_running && state_q == S_RISE) assume (spent < STRETCH);
end

// SCL is the wire itself. It may rise just before the clock that samples it, so an interval that
// starts with a rise is counted one clock short.
wire f_rises = f_has_past && scl_i && !f_scl;
wire f_falls = f_has_past && !scl_i && f_scl;
wire f_sda_moves = f_has_past && sda_oe_o != f_pulled;
wire f_starts = f_sda_moves && scl_i && sda_oe_o;
wire f_stops = f_sda_moves && scl_i && !sda_oe_o;
`AGE(f_since_rise, f_rises)
`AGE(f_since_fall, f_falls)
`AGE(f_since_sda, f_sda_moves)

// The limits of UM10204, with the ST7032i's longer data set-up.
always @* begin
  if (f_rises) begin
    assert (`LASTED(f_since_fall, FAST ? 1300 : 4700));
    assert (`LASTED(f_since_sda, FAST ? 180 : 250));
    assert (64'd1 * (f_since_rise_before - 1) * SCL_HZ >= CLOCK_HZ);
  end
  if (f_falls) assert (`LASTED(f_since_rise - 1, FAST ? 600 : 4000) && `LASTED(f_since_sda, FAST ? 600 : 4000));
  if (f_sda_moves && !scl_i) assert (`LASTED(f_since_fall, 300));
  if (f_starts) assert (`LASTED(f_since_rise - 1, FAST ? 600 : 4700) && `LASTED(f_since_sda_before, FAST ? 1300 : 4700));
  if (f_stops) assert (`LASTED(f_since_rise - 1, FAST ? 600 : 4000));
  // SDA moves under a high SCL only for START and STOP, and is left alone while a target sends.
  if (f_starts || f_stops) assert (state_q == (f_starts ? S_START : S_FREE));
  if (f_in_bit && scl_i && (read_q ? count_q < 8 : count_q == 8)) assert (!sda_oe_o);
end

// What the induction needs to know about the states.
wire f_in_pulse = state_q == S_LOW || state_q == S_RISE || state_q == S_HIGH;
wire f_in_bit = f_running && f_in_pulse && slot_q == SLOT_BIT;
wire f_sda_is_set = state_q != S_LOW || timer_q >= HOLD;
wire f_from_idle = slot_q == SLOT_START && f_scl && f_since_sda >= LOW && f_since_rise > HIGH;
wire [8:0] f_unsent = 9'h1FF << count_q;
always @* begin
  if (f_has_past) assert (f_running);
  if (!f_has_past) assert (&{f_since_rise, f_since_fall, f_since_sda});
  if (f_running) begin
    assert (state_q <= S_FREE && scl_oe_o == (state_q == S_LOW));
    if (f_has_past) assert (scl_q[0] == f_scl);
    if (state_q != S_LOW && state_q != S_RISE) assert (scl_i && f_scl);
    if (f_in_pulse && f_sda_is_set) assert (slot_q != SLOT_NONE && sda_oe_o == (slot_q == SLOT_STOP || (slot_q == SLOT_BIT && !bits_q[8])));
    if (f_in_bit) assert (count_q <= 8 && (read_q ? &(bits_q | ~(f_unsent << 1)) : bits_q[count_q]));
    if (state_q == S_START || (f_in_pulse && slot_q == SLOT_START)) assert (read_q ? &bits_q[8:1] : bits_q[0]);
    case (state_q)
      S_LOW: begin
        assert (timer_q < LOW && f_since_fall >= timer_q && f_since_rise > HIGH + timer_q);
        if (f_sda_is_set) assert (f_since_sda >= timer_q - HOLD);
      end
      S_RISE: begin
        assert (f_since_sda >= LOW - HOLD);
        if (!f_scl) assert (f_since_fall >= LOW && f_since_rise_before > HIGH + LOW);
        if (scl_q[1] && timer_q >= SEEN_AFTER) assert (f_scl && f_since_rise >= SEEN_AFTER);
        if (f_scl && timer_q >= 1) assert (f_since_rise >= 1);
      end
      S_HIGH:  assert (timer_q < HIGH - SEEN_AFTER && f_since_rise > SEEN_AFTER + timer_q && f_since_sda > LOW - HOLD + timer_q);
      S_START: assert (timer_q < HIGH && sda_oe_o && count_q == 0 && f_since_sda >= timer_q && f_since_rise > HIGH);
      S_FREE:  assert (timer_q < LOW && !sda_oe_o && f_since_sda >= timer_q);
      default: assert (!sda_oe_o && f_since_sda >= LOW);
    endcase
  end
end

// Bytes go both ways, a clock is stretched, a stuck SDA is freed, and a refusal is reported.
always @* if (f_has_past) begin
  cover (done_o && !error_o && read_q && data_o == 8'hA5);
  cover (done_o && error_o && slot_q == SLOT_STOP);
  cover (f_rises && f_since_fall > LOW);
  cover (state_q == S_HIGH && slot_q == SLOT_START && count_q == 2 && sda);
  cover (f_stops);
end
