"""Tables as people save them: CSV, XLSX or a DataFrame in, and the wanted columns out."""
