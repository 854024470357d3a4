100000 constant size
create letters size allot
create sought 97 c, 98 c, 97 c, 99 c, 97 c, 98 c,
: fill-letters 1 size 0 do 75 * 74 + 65537 mod dup 4 mod 97 + letters i + c! loop drop ;
: matches? ( address -- flag )
  6 0 do dup i + c@ sought i + c@ <> if drop false unloop exit then loop drop true ;
: main 0 100 0 do size 5 - 0 do letters i + matches? - loop loop . ;
fill-letters main bye
