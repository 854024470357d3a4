9000 constant size
create items size cells allot
items size cells + constant items-end
: fill-items 1 items-end items do 75 * 74 + 65537 mod dup i ! cell +loop drop ;
: insert ( item address -- )
  begin dup items > while 2dup cell - @ < while dup cell - @ over ! cell - repeat then ! ;
: sort items-end items cell+ do i @ i insert cell +loop ;
: checksum 0 items-end items do 31 * i @ + 1000003 mod cell +loop ;
fill-items sort checksum . bye
