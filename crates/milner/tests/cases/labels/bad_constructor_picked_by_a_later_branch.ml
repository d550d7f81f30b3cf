type a = A type b = A type c = C of (a -> int)
let p f = C (if true then f else (ignore (f A); f))
