=obj= 3
x 2
