"""The link to a controller that is polled over Modbus TCP. Imported only where there is one."""
