version: 1
about: Names, colours, images and conference details.
spec: RFC 7986

parameters:
  DISPLAY:
    section: "6.1"
    about: How the image is meant to be shown.
    list: true
    values: [BADGE, GRAPHIC, FULLSIZE, THUMBNAIL]
    open: true
  EMAIL: {section: "6.2", about: "The participant's mail address, where the value is some other address."}
  FEATURE:
    section: "6.3"
    about: What the conference system offers.
    list: true
    values: [AUDIO, CHAT, FEED, MODERATOR, PHONE, SCREEN, VIDEO]
    open: true
  LABEL: {section: "6.4", about: A caption to show with the value., anywhere: true}

properties:
  NAME: {section: "5.1", about: "The name of the calendar, place or resource.", parameters: [ALTREP, LANGUAGE]}
  REFRESH-INTERVAL:
    section: "5.7"
    about: How long subscribers should wait between fetches.
    types: [DURATION]
    explicit-type: true
    min: 1
  SOURCE: {section: "5.8", about: Where to fetch the calendar again., types: [URI], explicit-type: true}
  COLOR: {section: "5.9", about: "A colour to show it in, by its CSS3 name."}
  IMAGE:
    section: "5.10"
    about: "A picture, linked or inline."
    types: [URI, BINARY]
    explicit-type: true
    parameters: [FMTTYPE, ALTREP, DISPLAY, ENCODING]
  CONFERENCE:
    section: "5.11"
    about: How to join by phone or online.
    types: [URI]
    explicit-type: true
    parameters: [FEATURE, LABEL, LANGUAGE]
  ATTENDEE: {parameters: [EMAIL]}
  ORGANIZER: {parameters: [EMAIL]}

components:
  VCALENDAR:
    optional: [UID, LAST-MODIFIED, URL, REFRESH-INTERVAL, SOURCE, COLOR]
    repeatable: [NAME, DESCRIPTION, CATEGORIES, IMAGE]
  VEVENT: {optional: [COLOR], repeatable: [CONFERENCE, IMAGE]}
  VTODO: {optional: [COLOR], repeatable: [CONFERENCE, IMAGE]}
  VJOURNAL: {optional: [COLOR], repeatable: [IMAGE]}

constraints:
  - {in: [VCALENDAR], property: NAME, unique-by: LANGUAGE, rule: repeated-language, section: "5.1"}
  - {in: [VCALENDAR], property: DESCRIPTION, unique-by: LANGUAGE, rule: repeated-language, section: "5.2"}
  - property: UID
    not-pattern: .*@[^@\s]*[^@\s.]\.[^@\s.][^@\s]*
    rule: host-in-uid
    message: the UID names a host or domain
  - property: IMAGE
    parameter: FMTTYPE
    pattern: (?i)image/.*
    message: "IMAGE must be a picture, not {value}"
    help: use an image/ media type, or ATTACH for other data
    section: "5.10"
  - property: IMAGE
    when: {value: {type: BINARY}, parameter.ENCODING: [BASE64]}
    require: [FMTTYPE]
    rule: binary-without-media-type
    message: the inline image does not say its media type
    section: "5.10"
  - property: COLOR
    rule: unknown-color
    message: "{value} is not a CSS3 colour name"
    values: [aliceblue, antiquewhite, aqua, aquamarine, azure, beige, bisque, black, blanchedalmond, blue, blueviolet,
      brown, burlywood, cadetblue, chartreuse, chocolate, coral, cornflowerblue, cornsilk, crimson, cyan, darkblue,
      darkcyan, darkgoldenrod, darkgray, darkgreen, darkgrey, darkkhaki, darkmagenta, darkolivegreen, darkorange,
      darkorchid, darkred, darksalmon, darkseagreen, darkslateblue, darkslategray, darkslategrey, darkturquoise,
      darkviolet, deeppink, deepskyblue, dimgray, dimgrey, dodgerblue, firebrick, floralwhite, forestgreen, fuchsia,
      gainsboro, ghostwhite, gold, goldenrod, gray, green, greenyellow, grey, honeydew, hotpink, indianred, indigo,
      ivory, khaki, lavender, lavenderblush, lawngreen, lemonchiffon, lightblue, lightcoral, lightcyan,
      lightgoldenrodyellow, lightgray, lightgreen, lightgrey, lightpink, lightsalmon, lightseagreen, lightskyblue,
      lightslategray, lightslategrey, lightsteelblue, lightyellow, lime, limegreen, linen, magenta, maroon,
      mediumaquamarine, mediumblue, mediumorchid, mediumpurple, mediumseagreen, mediumslateblue, mediumspringgreen,
      mediumturquoise, mediumvioletred, midnightblue, mintcream, mistyrose, moccasin, navajowhite, navy, oldlace,
      olive, olivedrab, orange, orangered, orchid, palegoldenrod, palegreen, paleturquoise, palevioletred, papayawhip,
      peachpuff, peru, pink, plum, powderblue, purple, red, rosybrown, royalblue, saddlebrown, salmon, sandybrown,
      seagreen, seashell, sienna, silver, skyblue, slateblue, slategray, slategrey, snow, springgreen, steelblue, tan,
      teal, thistle, tomato, turquoise, violet, wheat, white, whitesmoke, yellow, yellowgreen]
