<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE dtbook PUBLIC "-//NISO//DTD dtbook 2005-3//EN" "http://www.daisy.org/z3986/2005/dtbook-2005-3.dtd">
<dtbook xmlns="http://www.daisy.org/z3986/2005/dtbook/" version="2005-3" xml:lang="en">
<head><meta name="dtb:uid" content="org.bellis.welcome"/><meta name="dc:Title" content="Welcome to Bellis"/></head>
<book>
<frontmatter><doctitle id="text1" smilref="welcome.smil#par1">Welcome to Bellis</doctitle><docauthor id="text2" smilref="welcome.smil#par2">The Bellis project</docauthor></frontmatter>
<bodymatter>
<level1>
<pagenum id="text3" smilref="welcome.smil#par3">1</pagenum>
<h1 id="text4" smilref="welcome.smil#par4">Play and pause</h1>
<p><sent id="text5" smilref="welcome.smil#par5">Press Space to play this book, and press it again to pause.</sent> <sent id="text6" smilref="welcome.smil#par6">Bellis plays talking books, and highlights each phrase as it is read.</sent></p>
<p><sent id="text7" smilref="welcome.smil#par7">A screen reader may keep Space and the arrow keys for itself.</sent> <sent id="text8" smilref="welcome.smil#par8">So each command also has a key that is meant to get through.</sent> <sent id="text9" smilref="welcome.smil#par9">For play and pause, that is Ctrl+2.</sent> <sent id="text10" smilref="welcome.smil#par10">On a Mac, use Command wherever this book says Control.</sent></p>
</level1>
<level1>
<pagenum id="text11" smilref="welcome.smil#par11">2</pagenum>
<h1 id="text12" smilref="welcome.smil#par12">Moving around</h1>
<p><sent id="text13" smilref="welcome.smil#par13">The Right arrow goes to the next phrase, and the Left arrow goes back.</sent> <sent id="text14" smilref="welcome.smil#par14">Ctrl+3 and Ctrl+1 do the same.</sent> <sent id="text15" smilref="welcome.smil#par15">Try them now.</sent></p>
<p><sent id="text16" smilref="welcome.smil#par16">The Down arrow goes to the next heading, and the Up arrow goes back.</sent> <sent id="text17" smilref="welcome.smil#par17">Ctrl+6 and Ctrl+4 do the same.</sent></p>
<p><sent id="text18" smilref="welcome.smil#par18">Ctrl+9 goes to the next page, and Ctrl+7 goes back.</sent> <sent id="text19" smilref="welcome.smil#par19">Ctrl+G asks for a page to go to.</sent></p>
<p><sent id="text20" smilref="welcome.smil#par20">Ctrl+I tells you where you are.</sent> <sent id="text21" smilref="welcome.smil#par21">F9 makes the reading faster, and Shift+F9 makes it slower.</sent></p>
</level1>
<level1>
<pagenum id="text22" smilref="welcome.smil#par22">3</pagenum>
<h1 id="text23" smilref="welcome.smil#par23">The window</h1>
<p><sent id="text24" smilref="welcome.smil#par24">The window has menus, a list of contents, the text, and the player controls.</sent> <sent id="text25" smilref="welcome.smil#par25">F6 moves from one to the next.</sent></p>
<p><sent id="text26" smilref="welcome.smil#par26">In the contents, choose a heading with the arrow keys, and press Enter to hear it.</sent> <sent id="text27" smilref="welcome.smil#par27">You can also click any sentence to read from there.</sent></p>
<p><sent id="text28" smilref="welcome.smil#par28">F7 makes Bellis speak its menus and messages.</sent> <sent id="text29" smilref="welcome.smil#par29">Ctrl+F finds words, and Ctrl+Shift+B changes the text and its colours.</sent></p>
</level1>
<level1>
<pagenum id="text30" smilref="welcome.smil#par30">4</pagenum>
<h1 id="text31" smilref="welcome.smil#par31">Your own books</h1>
<p><sent id="text32" smilref="welcome.smil#par32">Press Ctrl+O to open a book.</sent> <sent id="text33" smilref="welcome.smil#par33">Choose a disc or a folder in the list, then the book, and press Enter on each.</sent></p>
<p><sent id="text34" smilref="welcome.smil#par34">Bellis remembers your place in every book.</sent> <sent id="text35" smilref="welcome.smil#par35">Ctrl+D adds a bookmark, and Ctrl+B lists them.</sent></p>
<p><sent id="text36" smilref="welcome.smil#par36">F1 opens the guide, and Shift+F1 lists all the keys.</sent> <sent id="text37" smilref="welcome.smil#par37">Enjoy your reading.</sent></p>
</level1>
</bodymatter>
</book>
</dtbook>
