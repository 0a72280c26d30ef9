" Bellows descriptions. Most words of the language can also name a field, so they are keywords by their place.
if exists('b:current_syntax')
  finish
endif

syntax case match
syntax sync fromstart

syntax match bellowsComment '//.*' contains=@Spell
syntax match bellowsString /'[^']*'\?/ contained
syntax match bellowsString /"\%([^"\\]\|\\.\)*"\?/ contained contains=bellowsEscape
syntax match bellowsEscape /\\\%([tnr"\\]\|x[0-7]\x\)/ contained
syntax match bellowsNumber /\%(\<\d\+\%(\.\%(\.\.\)\@!\d*\)\?\|\.\d\+\)\%([eE][+-]\?\d\+\)\?/ contained
syntax match bellowsNumber /%\d\+\|@\d\+\%(-\d\+\)\?/ contained
syntax match bellowsType /\<\%(String\|Integer\|Float\|NumBool\)\>\|\%(::\)\@2<=\%(Text\|Raw\|Auto\|Date\|Time\|DateTime\|Name\)\>/
      \ contained
syntax match bellowsRepeat /\.\.\./ contained
syntax match bellowsSign /[~$]\|??/ contained
syntax cluster bellowsItems contains=bellowsComment,bellowsString,bellowsNumber,bellowsType,bellowsRepeat,bellowsSign

syntax match bellowsFunction /\<\%(next\|len\|abs\|count\|sum\|concat\|replace\|floor\|indent\)\ze\s*(/ contained
syntax match bellowsLogic /\<\%(and\|or\|not\)\>/ contained
syntax match bellowsQualifier /\<\a\w*\ze\s*==\@!/ contained
syntax cluster bellowsExpression contains=@bellowsItems,bellowsFunction,bellowsLogic

syntax match bellowsKeyword /\<\%(fi\|chae\)\>\|^\s*\zs\%(else\|htiw\)\ze\s*\%(\/\/\|$\)/ contained
syntax match bellowsCall /^\s*\zs<\a\w*>/ contained
syntax region bellowsCount start=/{/ end=/}\|$/ contained contains=@bellowsExpression,bellowsQualifier
syntax region bellowsTest matchgroup=bellowsKeyword start=/^\s*\%(else\s\+\)\?if\>/
      \ start=/^\s*check\>\ze\%(\s*\~\)\@!\%([^'"\/]\|\/\/\@!\|'[^']*'\|"\%([^"\\]\|\\.\)*"\)*\%([=!]=\|[<>~]\|\<next\s*(\)/
      \ end=/$/ contained contains=@bellowsExpression
syntax region bellowsLoop matchgroup=bellowsKeyword start=/^\s*each\>/
      \ start=/^\s*\%(with\|skip\)\ze\s\+\a\w*\s*==\@!/ end=/$/
      \ contained contains=@bellowsExpression,bellowsQualifier
syntax region bellowsComputed start=/^\s*\%(#\?\a\w*\|[$_]\)\ze\s*\%(::\s*\a\w*\)\?\s*?\?\s*==\@!/ end=/$/
      \ contained contains=@bellowsExpression
syntax cluster bellowsBody contains=@bellowsItems,bellowsKeyword,bellowsCall,bellowsCount,bellowsTest,bellowsLoop
syntax cluster bellowsBody add=bellowsComputed

syntax region bellowsFormat matchgroup=bellowsKeyword start=/^\s*format\ze\s\+\a/ start=/^\s*\ze\a\w*::Name\>/
      \ end=/\<tamrof\>/ contains=@bellowsBody,bellowsQualifier

syntax match bellowsTextType /\%(\w\s\+\)\@<=\%(Text\|Raw\|Auto\|Date\|Time\|DateTime\)\>/ contained
syntax region bellowsTypes matchgroup=bellowsKeyword start=/^\s*type\ze\s*\%(\/\/\|$\)/ end=/\<epyt\>/
      \ contains=@bellowsItems,bellowsTextType,bellowsQualifier

highlight default link bellowsCall Function
highlight default link bellowsComment Comment
highlight default link bellowsEscape SpecialChar
highlight default link bellowsFunction Function
highlight default link bellowsKeyword Statement
highlight default link bellowsLogic Statement
highlight default link bellowsNumber Number
highlight default link bellowsQualifier PreProc
highlight default link bellowsRepeat Statement
highlight default link bellowsSign Statement
highlight default link bellowsString String
highlight default link bellowsTextType Type
highlight default link bellowsType Type

let b:current_syntax = 'bellows'
