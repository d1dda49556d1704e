"""Built-ins: typed Python functions go in; overloads and the VM's callables come out."""
