data Bool = False | True
data List a = Nil | Cons a (List a)
data Either e a = Left e | Right a

-- A signature with no definition is a primitive.
equalInts :: Int -> Int -> Bool
atMostInt :: Int -> Int -> Bool

and a b = case a of { True -> b; False -> False }

class Eq a where
  equal :: a -> a -> Bool

class Eq a => Ord a where
  atMost :: a -> a -> Bool

instance Eq Int where
  equal = equalInts

instance Ord Int where
  atMost = atMostInt

instance Eq a => Eq (List a) where
  equal xs ys = case xs of {
    Nil -> case ys of { Nil -> True; _ -> False };
    Cons x xt -> case ys of { Nil -> False; Cons y yt -> and (equal x y) (equal xt yt) } }

instance Ord a => Ord (List a) where
  atMost xs ys = case xs of {
    Nil -> True;
    Cons x xt -> case ys of {
      Nil -> False;
      Cons y yt -> case equal x y of { True -> atMost xt yt; False -> atMost x y } } }

-- This needs Eq a and Ord a, and Ord a gives both.
insert x set = case set of {
  Nil -> Cons x Nil;
  Cons y rest -> case equal x y of {
    True -> set;
    False -> case atMost x y of { True -> Cons x set; False -> Cons y (insert x rest) } } }

sets = insert (insert 1 Nil) Nil

class Functor f where
  map :: (a -> b) -> f a -> f b

class Functor m => Monad m where
  return :: a -> m a
  bind :: m a -> (a -> m b) -> m b

instance Functor (Either e) where
  map f result = case result of { Left e -> Left e; Right a -> Right (f a) }

instance Monad (Either e) where
  return = Right
  bind result f = case result of { Left e -> Left e; Right a -> f a }

traverse f xs = case xs of {
  Nil -> return Nil;
  Cons x rest -> bind (f x) (\y -> map (Cons y) (traverse f rest)) }

allAtMost :: Ord a => a -> List a -> Either a (List a)
allAtMost limit =
  traverse (\x -> case atMost x limit of { True -> Right x; False -> Left x })

both = let same x = equal x x in and (same 1) (same sets)
