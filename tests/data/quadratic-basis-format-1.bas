NAME          
* denselp basis, format 1
 XU bonds     budget
 BS shares
ENDATA
