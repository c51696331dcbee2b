setlocal commentstring=--\ %s comments=:--
