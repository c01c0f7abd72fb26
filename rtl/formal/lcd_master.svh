// Properties of lcd_master, proved by induction with `make formal`.
`include "formal/ages.svh"

reg f_e, f_rw, f_rs;
reg [BUS_WIDTH:0] f_bus;
wire [BUS_WIDTH:0] f_driven = lcd_db_oe_o ? {1'b1, lcd_db_o} : 0;
always @(posedge clk_i) {f_e, f_rw, f_rs, f_bus} <= {lcd_e_o, lcd_rw_o, lcd_rs_o, f_driven};

wire f_rises = f_has_past && lcd_e_o && !f_e;
wire f_falls = f_has_past && !lcd_e_o && f_e;
wire f_address_moves = f_has_past && {lcd_rw_o, lcd_rs_o} != {f_rw, f_rs};
wire f_data_moves = f_has_past && f_driven != f_bus;
`AGE(f_since_rise, f_rises)
`AGE(f_since_fall, f_falls)
`AGE(f_since_address, f_address_moves)
`AGE(f_since_data, f_data_moves)

// The limits.
always @* begin
  if (f_rises) begin
    assert (`LASTED(f_since_address, ADDR_SETUP_NS));
    assert (`LASTED(f_since_address, NIBBLES ? ADDR_SETUP_4BIT_NS : 0));
    assert (`LASTED(f_since_rise_before, E_CYCLE_NS));
    assert (`LASTED(f_since_fall, E_LOW_NS));
  end
  if (f_falls) begin
    assert (`LASTED(f_since_rise, E_HIGH_NS));
    assert (`LASTED(f_since_rise, READ_DELAY_NS));
    assert (`LASTED(f_since_data, DATA_SETUP_NS));
  end
  // This also keeps the core off the bus until a read's hold has ended.
  if (f_address_moves || f_data_moves) assert (!lcd_e_o && `LASTED(f_since_fall, HOLD_NS));
  if (f_running && lcd_rw_o) assert (!lcd_db_oe_o);
end

// What the induction needs to know about the states.
always @* begin
  if (f_has_past) assert (f_running);
  if (!f_has_past) assert (&{f_since_rise, f_since_fall, f_since_address, f_since_data});
  if (f_running) begin
    assert (lcd_e_o == (state_q == S_HIGH));
    case (state_q)
      S_SETUP: begin
        assert (timer_q < SETUP && f_since_address >= timer_q && f_since_data >= timer_q);
        assert (f_since_fall >= LOW + timer_q && f_since_rise >= HIGH + LOW + timer_q);
      end
      S_HIGH: begin
        assert (timer_q >= SETUP && timer_q < SETUP + HIGH);
        assert (f_since_rise >= timer_q - SETUP && f_since_data >= timer_q);
      end
      S_LOW: begin
        assert (timer_q >= SETUP + HIGH && timer_q < SETUP + HIGH + LOW);
        assert (f_since_fall >= timer_q - SETUP - HIGH && f_since_rise >= timer_q - SETUP);
      end
      default: assert (state_q <= S_LEAD && f_since_fall >= LOW && f_since_rise >= HIGH + LOW);
    endcase
  end
end

// The host gets its writes and reads through, and a stuck busy flag times out.
always @* if (f_has_past) begin
  cover (f_falls && lcd_rs_o && !lcd_rw_o);
  cover (read_valid_o && lcd_rs_o && read_data_o == 8'hA5);
  cover (f_data_moves && f_rw && lcd_db_oe_o);
  if (POLLS) cover (error_o);
end
