type t = { f : 'a. 'a -> 'a }
let later = { f = failwith "later" }
