// Takes the cycle time of E for the rate at which characters may be written.
module cycle_as_rate (input wire clk, output wire lcd_e, output wire lcd_rs, output wire [7:0] lcd_db);
  script_player #(.DATA_WAIT(0)) player (.*);
endmodule
