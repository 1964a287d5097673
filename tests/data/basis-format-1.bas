NAME          workshop
* denselp basis, format 1
 XU doors     wood
 XU windows   glass
ENDATA
