(description
  (format :line 1 :name "f"
    (qualifier :name "table"
      (word :name "row"))
    (qualifier :name "newline"
      (punctuation :text "\xA;"))
    (data :line 2
      (field :name "#sep" :width 1)
      (field :name "#n" :type "Integer")
      (field :name "#column"
        (repeat)))
    (data :line 3
      (parts :name "size" :optional "true" :width 8
        (field :name "n" :type "Float" :pattern "[0-9.]+")
        (field :name "unit" :optional "true" :pattern "[KMG]"))
      (field :name "_" :pattern "-+")
      (field :name "text"
        (width
          (terms
            (word :name "#n")
            (operator :text "+")
            (number :text "1")))))
    (skip :line 4
      (qualifier :name "until"
        (or
          (next
            (punctuation :text "data"))
          (match
            (word :name "text")
            (literal :text "a|b")))))
    (with :line 5
      (qualifier :name "delim"
        (word :name "#sep"))
      (each :line 6 :name "row"
        (qualifier :name "end"
          (word :name "EOF"))
        (data :line 7
          (field :name "value" :type "Auto"
            (repeat :by "#column"))
          (parts :name "info"
            (qualifier :name "delim"
              (literal :text ";"))
            (parts :name "$"
              (field :name "#key")
              (option
                (punctuation :text "=")
                (field :name "$"))
              (repeat :by "#key"))))
        (computed :line 8 :name "day" :type "Date" :optional "true"
          (function :name "replace"
            (either
              (index
                (word :name "#column")
                (number :text "1"))
              (literal :text ""))
            (literal :text "/")
            (literal :text "-")))
        (computed :line 9 :name "depth"
          (function :name "indent")))))
  (declare :line 14 :name "n" :type "Float"
    (qualifier :name "thousands"
      (literal :text ","))))
