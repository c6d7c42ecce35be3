" System T and CT, as ctc reads them.
if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8

syntax iskeyword @,48-57,_,',192-214,216-255

syntax match ctcOperator /[-+*\/%^<>=!|&:\\→⇒≠≤≥×]/
syntax match ctcBracket /[][]/
syntax match ctcConstructor /\<[[:upper:]]\k*/
syntax match ctcKeyword /λ/
syntax match ctcNumber /\<\d\+\>/
syntax match ctcComment /\(--\|#\).*/ contains=@Spell
syntax region ctcString start=/"/ end=/"/ oneline

syntax keyword ctcDeclaration def derivation nextgroup=ctcName skipwhite skipnl
syntax match ctcName /\k\+/ contained
" Elsewhere `data` is a name.
syntax match ctcDeclaration /\%(^\s*\)\@<=data\ze\s\+[[:lower:][:digit:]_]\@!\k\+\%(\s\+\k\+\)*\s*:\?=[=>]\@!/ nextgroup=ctcTypeName skipwhite
syntax match ctcDeclaration /^data\ze\s\+[[:upper:]]\k*\%(\s\+\k\+\)*\s*\%($\|--\|#\)/ nextgroup=ctcTypeName skipwhite
syntax match ctcTypeName /\k\+/ contained
syntax keyword ctcImport import
syntax keyword ctcKeyword fun let in if then else match with end
syntax keyword ctcBuiltin rec succ suc S
syntax keyword ctcType N Nat nat List
syntax match ctcType /ℕ/
syntax keyword ctcKeyword by nextgroup=ctcRule skipwhite
syntax keyword ctcRule contained id zero num ex wk cntr struct cut L R cond con case size use

highlight default link ctcOperator Operator
highlight default link ctcBracket Delimiter
highlight default link ctcConstructor Constant
highlight default link ctcTypeName Type
highlight default link ctcKeyword Keyword
highlight default link ctcNumber Number
highlight default link ctcComment Comment
highlight default link ctcString String
highlight default link ctcDeclaration Statement
highlight default link ctcName Function
highlight default link ctcImport Include
highlight default link ctcBuiltin Special
highlight default link ctcType Type
highlight default link ctcRule Special

let b:current_syntax = 'ctc'
