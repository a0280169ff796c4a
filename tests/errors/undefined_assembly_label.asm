jump   done ;~ E0604
halt
