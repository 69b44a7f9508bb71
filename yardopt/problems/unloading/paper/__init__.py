"""The methods of Zhen, Yu, Wang and Sun."""
