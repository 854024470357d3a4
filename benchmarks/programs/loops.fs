300 constant size
: main 0 size 0 do size 0 do size 0 do k j * i + 7 mod + loop loop loop . ;
main bye
