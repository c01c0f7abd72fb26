-- A VHDL core that polls the busy flag through an inout port:
--   lcdsim run poller.vhd --clock 2MHz
-- Each phase is one clock, so it is right for clocks up to 2 MHz.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity poller is
  generic (
    MESSAGE     : string  := "VHDL";
    SAMPLE_LATE : boolean := false  -- a fault: take the flag a clock after E has fallen
  );
  port (
    clk, reset_n          : in    std_logic;
    lcd_e, lcd_rs, lcd_rw : out   std_logic;
    lcd_db                : inout std_logic_vector(7 downto 0)
  );
end entity;

architecture rtl of poller is
  type bytes is array (natural range <>) of natural range 0 to 255;
  constant START_UP : bytes := (16#38#, 16#38#, 16#38#, 16#38#, 16#0C#, 16#01#, 16#06#);
  constant UNPOLLED : natural := 3;

  signal pause, index  : natural;
  signal phase         : natural range 0 to 3;
  signal reading, busy : boolean;
  signal byte          : natural range 0 to 255;
begin
  lcd_db <= (others => 'Z') when reading else std_logic_vector(to_unsigned(byte, 8));
  lcd_rw <= '1' when reading else '0';

  process (clk, reset_n)
  begin
    if reset_n = '0' then
      pause   <= 82_000;
      index   <= 0;
      phase   <= 0;
      reading <= false;
      lcd_e   <= '0';
      lcd_rs  <= '0';
    elsif rising_edge(clk) then
      if pause > 0 then
        pause <= pause - 1;
      elsif index < START_UP'length + MESSAGE'length then
        phase <= (phase + 1) mod 4;
        case phase is
          when 0 =>
            lcd_rs <= '0';
            if index < START_UP'length then
              byte <= START_UP(index);
            elsif not reading then
              byte   <= character'pos(MESSAGE(index - START_UP'length + 1));
              lcd_rs <= '1';
            end if;
          when 1 =>
            lcd_e <= '1';
          when 2 =>
            lcd_e <= '0';
            busy  <= lcd_db(7) = '1';
          when 3 =>
            if not reading then
              index   <= index + 1;
              reading <= index >= UNPOLLED;
              pause   <= 8400;
              if index >= UNPOLLED then pause <= 160; end if;
            elsif SAMPLE_LATE then
              reading <= lcd_db(7) = '1';
            else
              reading <= busy;
            end if;
        end case;
      end if;
    end if;
  end process;
end architecture;
