// The words around a call tell whether it is being made or shown.

/** These introduce something that is only shown. */
export const EXAMPLE =
  /\b(?:examples?|for instance|like (?:this|so)|looks? like|would|you(?:['’]d| can| could| may| might)|hypothetical|(?:here(?:['’]s| is)|this is) how|I (?:ran|used|called|wrote|sent|executed)|(?:was|were) (?:run|used|called))\b|\be\.g\.|例如|比如|示例|例子|举例|像这样|[你您]可以|刚才/i;

/** These often do, but a task may also be about a format or disk usage. */
export const TEACHING =
  /\b(?:such as|could|syntax|format|usage|signature|shape|typical(?:ly)?|shows?|explains?|illustrates?)\b|格式|语法|用法|写法|演示/i;

/** These announce a step. */
export const INTENT =
  /\b(?:let me|let['’]s|I(?:['’]ll| will| need to| am going to|['’]m going to))\b(?! (?:show|explain|illustrate|demonstrate|give|know))|^(?:now )?(?:calling|reading|running|checking|listing|searching|fetching|writing)\b|(?:让我|我(?:来|将|先|现在|需要|这就|会|去))(?!们?来?(?:解释|说明|演示|介绍|举))|正在|马上/im;
