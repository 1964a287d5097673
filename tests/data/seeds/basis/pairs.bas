NAME
 XU doors glass
 XL windows wood
ENDATA
