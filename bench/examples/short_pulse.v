// A small self-running core with one fault: at 50 MHz, E is high for 280 ns. That is enough for an
// HD44780U, and one clock short for the Novatek controllers.
module short_pulse #(
    parameter HIGH_CLOCKS = 14
) (
    input  wire       clk,
    input  wire       rst_n,
    output reg        lcd_e,
    output reg        lcd_rs,
    output wire       lcd_rw,
    output reg  [7:0] lcd_db
);
  localparam SCRIPT = {56'h38_38_38_38_0C_01_06, "Hello, world!"};
  localparam LENGTH = 20, INSTRUCTIONS = 7;
  localparam PREPARE = 0, RAISE = 1, LOWER = 2, DONE = 3;

  reg [21:0] timer;
  reg [ 4:0] index;
  reg [ 1:0] state;

  assign lcd_rw = 1'b0;

  always @(posedge clk)
    if (!rst_n) begin
      {lcd_e, lcd_rs, lcd_db, index, state} <= 0;
      timer <= 2_500_000;
    end else if (timer != 0) timer <= timer - 1;
    else
      case (state)
        PREPARE: begin
          lcd_rs <= index >= INSTRUCTIONS;
          lcd_db <= SCRIPT[8*(LENGTH-1-index)+:8];
          timer  <= 4;
          state  <= RAISE;
        end
        RAISE: begin
          lcd_e <= 1;
          timer <= HIGH_CLOCKS - 1;
          state <= LOWER;
        end
        LOWER: begin
          lcd_e <= 0;
          timer <= index < INSTRUCTIONS ? 250_000 : 3500;
          index <= index + 1;
          state <= index == LENGTH - 1 ? DONE : PREPARE;
        end
        default: ;
      endcase
endmodule
