100000 constant size
create flags size allot
: sieve ( -- count )
  size 0 do 1 flags i + c! loop
  0 size 2 do
    flags i + c@ if 1+ size i 2* +do 0 flags i + c! j +loop then
  loop ;
: main 0 100 0 do drop sieve loop . ;
main bye
