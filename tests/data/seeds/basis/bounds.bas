NAME
 UL doors
 LL windows
ENDATA
